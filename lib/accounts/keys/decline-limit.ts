// Card testing shows as a run of declines. Only declines are counted, so an approved payment writes to no shared item.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { errorFields } from '#lib/base/core/ports.js';
import { tooMany } from '#lib/base/core/problem.js';
import { DAY, MINUTE } from '#lib/base/core/time.js';
import type { Caller } from '#lib/base/http/access.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { read, upsert } from '#lib/base/records/store.js';
import type { Merchant } from '../merchants/merchant.js';

const WINDOW_MS = 10 * MINUTE;

const stateSchema = z.object({ merchantId: z.string(), id: z.string(), count: z.int(), until: z.number() });

export const declineCountKind: Kind<z.infer<typeof stateSchema>> = {
  name: 'decline-count',
  schema: stateSchema,
  discardAt: ({ until }) => until + DAY,
};

const cacheKey = ({ merchantId, id }: Ref): string => `declines ${merchantId} ${id}`;

async function checkCount(ctx: Context, ref: Ref, limit: number): Promise<void> {
  const load = async (): Promise<{ count: number; until: number }> =>
    (await read(ctx, declineCountKind, ref))?.state ?? { count: 0, until: 0 };
  const { count, until } = await ctx.cache.get(cacheKey(ref), load);
  if (count < limit || until <= ctx.now()) return;
  const detail = `This key has had ${limit} cards declined for this merchant within 10 minutes, which looks like card testing. Nothing was sent.`;
  throw tooMany('too_many_declines', detail, until - ctx.now());
}

async function countDecline(ctx: Context, ref: Ref): Promise<void> {
  try {
    await upsert(ctx, declineCountKind, ref, (before, now) => ({
      state:
        before && before.until > now
          ? { ...before, count: before.count + 1 }
          : { ...ref, count: 1, until: now + WINDOW_MS },
    }));
    ctx.cache.forget(cacheKey(ref));
  } catch (error) {
    // The caller is still owed the decline itself.
    ctx.log.warn('A decline was not counted', { merchantId: ref.merchantId, ...errorFields(error) });
  }
}

export const declineLimitReplies = { 429: z.object({ retryAfterSeconds: z.int() }) };

/** For a route that puts a card to its issuer. A repeated request does not, so it is neither refused nor counted. */
export function declineLimitOf(
  ctx: Context,
  caller: Caller,
  merchant: Merchant,
): { check(): Promise<void>; count(): Promise<void> } {
  const ref = { merchantId: merchant.id, id: digest(caller.session?.issuedBy ?? caller.actor).slice(0, 24) };
  return { check: () => checkCount(ctx, ref, merchant.declineLimit), count: () => countDecline(ctx, ref) };
}
