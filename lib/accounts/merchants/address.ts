// Checks the merchant and the secret that a URL names. It needs no schema, for the notification receiver's quick start.
import type { BaseServices } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { itemKey, recordKey } from '#lib/base/records/keys.js';

export const MERCHANT_ID_PATTERN = /^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$/;
export const MERCHANT_KIND = 'merchant';

export const secretCacheKey = (id: string): string => `notification secret ${id}`;

export async function isNotificationSecret(
  { cache, table }: BaseServices,
  id: string,
  secret: string,
): Promise<boolean> {
  const load = async (): Promise<unknown> => {
    const item = await table.get(itemKey(recordKey(MERCHANT_KIND, { merchantId: id, id })));
    // The one field is only compared, so any other shape is a mismatch. Every format must keep it.
    return item && (JSON.parse(String(item.state)) as Record<string, unknown>).notificationSecretDigest;
  };
  return MERCHANT_ID_PATTERN.test(id) && (await cache.get(secretCacheKey(id), load)) === digest(secret);
}
