import { baseServices } from '#lib/base/aws/base-services.js';
import { lambdaWith } from '#lib/base/aws/invocation.js';
import { httpHandler } from '#lib/base/http/router.js';
import { receiverEndpoint } from '#lib/payments/notifications/receiver.js';

export const run = httpHandler([receiverEndpoint]);
// A gateway waits for this one, so it starts with only the table and the queues, and with no schema.
export const handler = lambdaWith(baseServices, run);
