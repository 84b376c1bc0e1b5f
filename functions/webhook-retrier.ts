import { lambda } from '#lib/base/aws/lambda.js';
import { wakeHandler } from '#lib/base/records/wake.js';
import { webhookWakers } from '#lib/events/webhooks/wakers.js';

export const run = wakeHandler('redeliveries', webhookWakers);
export const handler = lambda(run);
