import { lambda } from '../lib/aws/lambda.js';
import { notificationHandler } from '../lib/notifications/consumer.js';
import { readSpreedlyCallback } from '../lib/notifications/spreedly.js';

export const run = notificationHandler({ spreedly: readSpreedlyCallback });
export const handler = lambda(run);
