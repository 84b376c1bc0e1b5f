import { lambda } from '../lib/aws/lambda.js';
import { publish } from '../lib/events/publisher.js';

export const run = publish;
export const handler = lambda(run);
