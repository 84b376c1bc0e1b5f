import { lambda } from '../lib/aws/lambda.js';
import { httpHandler } from '../lib/http/router.js';
import { receiverEndpoint } from '../lib/notifications/receiver.js';

export const run = httpHandler([receiverEndpoint]);
export const handler = lambda(run);
