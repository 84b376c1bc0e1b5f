import { lambda } from '../lib/aws/lambda.js';
import { sweep } from '../lib/records/sweep.js';

export const run = sweep;
export const handler = lambda(run);
