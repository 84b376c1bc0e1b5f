import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import { branch, type Context } from '#lib/base/core/context.js';
import type { Provider } from '#lib/base/core/fields.js';
import { eachMessage, type QueueHandler } from '#lib/base/records/batch.js';
import { noteArrival } from '#lib/events/log/probe.js';
import { noteHeard } from './heard.js';
import { notificationSchema } from './message.js';

/** Takes a gateway's message as a hint of what to read back from that gateway. It must trust nothing in the body. */
export type NotificationReader = (ctx: Context, merchant: Merchant, body: string) => Promise<void>;

export function notificationHandler(readers: Partial<Record<Provider, NotificationReader>>): QueueHandler {
  return eachMessage(async (ctx, message) => {
    const { provider, merchantId, body } = notificationSchema.parse(JSON.parse(message));
    if (/^prb_\w{24}\.notifications$/.test(body)) return noteArrival(ctx, body);
    const reader = readers[provider];
    if (reader === undefined) throw new Error(`Nothing reads notifications from ${provider}`);
    await reader(branch(ctx, 'gateway'), await loadMerchant(ctx, merchantId), body);
    await noteHeard(ctx, merchantId, provider);
  });
}
