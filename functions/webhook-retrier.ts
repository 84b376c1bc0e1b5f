import { lambda } from '../lib/aws/lambda.js';
import { wakeHandler } from '../lib/records/wake.js';
import { webhookWakers } from '../lib/webhooks/wakers.js';

export const run = wakeHandler('redeliveries', webhookWakers);
export const handler = lambda(run);
