import { lambda } from '../lib/aws/lambda.js';
import { notificationHandler } from '../lib/notifications/consumer.js';

export const run = notificationHandler({});
export const handler = lambda(run);
