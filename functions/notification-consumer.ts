import { lambda } from '#lib/base/aws/lambda.js';
import { notificationHandler } from '#lib/payments/notifications/consumer.js';
import { readScheduleNotification } from '#lib/plans/sportspay/notified.js';

export const run = notificationHandler({
  sportspay: readScheduleNotification,
  // Loaded on first use, with its XML parser.
  spreedly: async (...callback) =>
    (await import('#lib/payments/notifications/spreedly.js')).readSpreedlyCallback(...callback),
});
export const handler = lambda(run);
