import { baseServices } from '../lib/aws/base-services.js';
import { lambdaWith } from '../lib/aws/invocation.js';
import { httpHandler } from '../lib/http/router.js';
import { receiverEndpoint } from '../lib/notifications/receiver.js';

export const run = httpHandler([receiverEndpoint]);
// A gateway waits for this one, so it starts with only the table and the queues, and with no schema.
export const handler = lambdaWith(baseServices, run);
