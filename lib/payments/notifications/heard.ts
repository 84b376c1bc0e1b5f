// When a merchant's gateway was last heard from, to within an hour.
import type { Context } from '#lib/base/core/context.js';
import type { Provider } from '#lib/base/core/fields.js';
import { HOUR } from '#lib/base/core/time.js';
import { itemKey } from '#lib/base/records/keys.js';
import type { Key } from '#lib/base/records/table.js';

const keyOf = (merchantId: string, provider: Provider): Key => itemKey(`heard#${merchantId}#${provider}`);

export async function noteHeard(ctx: Context, merchantId: string, provider: Provider): Promise<void> {
  const key = keyOf(merchantId, provider);
  const write = (): Promise<boolean> =>
    ctx.table.writeMany({ put: [{ ...key, format: 1, at: ctx.now() }] }).then(() => true);
  await ctx.cache.get(key.pk, write, HOUR);
}

export async function lastHeardAt(ctx: Context, merchantId: string, provider: Provider): Promise<number | undefined> {
  const item = await ctx.table.get(keyOf(merchantId, provider));
  return item && Number(item.at);
}
