import * as z from 'zod';
import { providerSchema } from '#lib/base/core/fields.js';

/** What the receiver puts on the queue: the gateway's body, unread, and whose URL it came to. */
export const notificationSchema = z.object({ provider: providerSchema, merchantId: z.string(), body: z.string() });
export type Notification = z.infer<typeof notificationSchema>;
