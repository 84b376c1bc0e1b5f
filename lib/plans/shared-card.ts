// One card can pay several of a merchant's plans. Each keeps the card's declines, and they pool them in this record.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { isSame } from '#lib/base/core/same.js';
import { MINUTE } from '#lib/base/core/time.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { read, upsert } from '#lib/base/records/store.js';
import { CAP_MEMORY_MS, type CardDeclines, cappedUntil, cardDeclinesSchema, merged, nextDeclineId } from './caps.js';
import type { Instalment, Plan } from './state.js';

/** By then a retry has been declined, and counts as that, or it has not. */
const RESERVED_MS = 30 * MINUTE;

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  declines: cardDeclinesSchema,
  /** Retries that are under way, each under the id that its decline would have. */
  reserved: cardDeclinesSchema,
});

export const sharedCardKind: Kind<z.infer<typeof stateSchema>> = {
  name: 'shared-card',
  schema: stateSchema,
  discardAt: ({ declines, reserved }) => (merged(declines, reserved).at(-1)?.at ?? 0) + CAP_MEMORY_MS,
};

/** Nothing for a card that cannot be told from others. Its plan then counts alone. */
function refOf({ merchantId, schedule, card }: Plan): Ref | undefined {
  const id = card && (schedule?.cardMark ?? card.fingerprint ?? card.paymentMethodId);
  return id === undefined ? undefined : { merchantId, id };
}

export async function pooledDeclines(ctx: Context, plan: Plan): Promise<CardDeclines> {
  const ref = refOf(plan);
  return (ref && (await read(ctx, sharedCardKind, ref)))?.state.declines ?? [];
}

export function withDeclines<P extends Plan>(plan: P, declines: CardDeclines): P {
  return declines.length === 0 ? plan : { ...plan, cardDeclines: merged(plan.cardDeclines, declines) };
}

/** Gives the pool this plan's declines, and the plan the others'. Comes before the plan's write. Safe to repeat. */
export async function poolDeclines<P extends Plan>(ctx: Context, plan: P): Promise<P> {
  const ref = refOf(plan);
  const isRecent = (plan.cardDeclines?.at(-1)?.at ?? -Infinity) > ctx.now() - CAP_MEMORY_MS;
  if (ref === undefined || !isRecent) return withDeclines(plan, await pooledDeclines(ctx, plan));
  const { state } = await upsert(ctx, sharedCardKind, ref, (pool) => {
    const declines = merged(pool?.declines, plan.cardDeclines);
    return isSame(declines, pool?.declines) ? undefined : { state: { reserved: [], ...pool, ...ref, declines } };
  });
  return withDeclines(plan, state.declines);
}

/** A card's plans are all retried at the same hour, so each takes its place under the caps before it tries. */
export async function reserveRetry(ctx: Context, plan: Plan, instalment: Instalment): Promise<boolean> {
  const ref = refOf(plan);
  if (ref === undefined) return true;
  const id = nextDeclineId(plan.id, instalment);
  const { changed } = await upsert(ctx, sharedCardKind, ref, (pool, now) => {
    const { declines = [], reserved = [] } = pool ?? {};
    const others = reserved.filter((other) => other.id !== id && other.at > now - RESERVED_MS);
    if (cappedUntil(merged(declines, others)) > now) return undefined;
    return { state: { ...ref, declines, reserved: merged(others, [{ id, at: now }]) } };
  });
  return changed;
}
