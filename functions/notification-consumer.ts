import { lambda } from '../lib/aws/lambda.js';
import { notificationHandler } from '../lib/notifications/consumer.js';
import { readSpreedlyCallback } from '../lib/notifications/spreedly.js';
import { readScheduleNotification } from '../lib/plans/sportspay/notified.js';

export const run = notificationHandler({ sportspay: readScheduleNotification, spreedly: readSpreedlyCallback });
export const handler = lambda(run);
