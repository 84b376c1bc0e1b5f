// Keeps a plan and the standing of its card in step: the declines, a bar, a chargeback, and the deletion of a saved card.
import type { Context } from '#lib/base/core/context.js';
import { isSame } from '#lib/base/core/same.js';
import { MINUTE } from '#lib/base/core/time.js';
import { read, upsert } from '#lib/base/records/store.js';
import { type PaymentMethod, paymentMethodKind } from '#lib/cards/saved/record.js';
import { CAP_MEMORY_MS, cappedUntil, merged, nextDeclineId } from '#lib/cards/standing/caps.js';
import { barCard, cleanStanding, type Standing, sharedCardKind, standingRef } from '#lib/cards/standing/record.js';
import { listPlanUnder } from './card-plans.js';
import { isDisputed, type PlanCard } from './plan-card.js';
import type { Instalment, Plan } from './state.js';

/** By then a retry has been declined, and counts as that, or it has not. */
const RESERVED_MS = 30 * MINUTE;

export interface CardNews {
  /** What the plan knew when this was read. It has to be read again once that has changed. */
  basis: string;
  method?: PaymentMethod;
  /** Leaves a plan alone that has since got another card. */
  applyTo: <P extends Plan>(plan: P) => P;
}

const idsOf = (card: PlanCard | undefined): string[] => [card?.fingerprint ?? [], card?.paymentMethodId ?? []].flat();

export const basisOf = ({ card, cardDeclines }: Plan): string =>
  JSON.stringify([idsOf(card), card?.unusable?.reason, cardDeclines]);

/** Gives the pool what only this plan knows, and returns the pool. */
async function pooled(ctx: Context, { merchantId, card, cardDeclines }: Plan): Promise<Standing | undefined> {
  const ref = standingRef(merchantId, card);
  if (ref === undefined) return undefined;
  const known = (await read(ctx, sharedCardKind, ref))?.state;
  if (card?.unusable?.decline && !known?.bar) await barCard(ctx, ref, card.unusable.decline);
  const isRecent = (cardDeclines?.at(-1)?.at ?? -Infinity) > ctx.now() - CAP_MEMORY_MS;
  if (!isRecent || isSame(merged(known?.declines, cardDeclines), known?.declines)) return known;
  const written = await upsert(ctx, sharedCardKind, ref, (pool = cleanStanding(ref)) => ({
    state: { ...pool, declines: merged(pool.declines, cardDeclines) },
  }));
  return written.state;
}

function unusableOf(pool: Standing | undefined, method: PaymentMethod | undefined, now: number): PlanCard['unusable'] {
  if (method && method.status !== 'active') return { reason: method.status, since: method.deletedAt ?? now };
  if (pool?.bar) return { reason: 'barred', since: pool.bar.at, decline: pool.bar.decline };
  const [dispute] = pool?.disputes ?? [];
  return dispute && { reason: 'disputed', since: dispute.at, paymentId: dispute.paymentId };
}

/** Comes before the plan's write. Safe to repeat. */
export async function readCardNews(ctx: Context, before: Plan): Promise<CardNews> {
  const { merchantId, card } = before;
  const listedAs = idsOf(card).join();
  if (listedAs !== (card?.listedAs ?? '')) await listPlanUnder(ctx, before, idsOf(card));
  const id = card?.paymentMethodId;
  const [pool, saved] = await Promise.all([
    pooled(ctx, before),
    id === undefined ? undefined : read(ctx, paymentMethodKind, { merchantId, id }),
  ]);
  const found = unusableOf(pool, saved?.state, ctx.now());
  const applyTo = <P extends Plan>(plan: P): P => {
    if (plan.card === undefined || listedAs === '' || idsOf(plan.card).join() !== listedAs) return plan;
    // A chargeback's stop comes and goes with the pool, unless the plan has heard of it since this reading.
    const isNewer = isDisputed(plan.card) !== isDisputed(card) && (found?.reason ?? 'disputed') === 'disputed';
    const known = isDisputed(plan.card) ? undefined : plan.card.unusable;
    // A deletion outranks a bar, since the card must then no longer be shown.
    const unusable = found?.reason === 'deleted' ? found : isNewer ? plan.card.unusable : (known ?? found);
    const cardDeclines = pool?.declines.length ? merged(plan.cardDeclines, pool.declines) : plan.cardDeclines;
    return { ...plan, cardDeclines, card: { ...plan.card, listedAs, unusable } };
  };
  return { basis: basisOf(applyTo(before)), method: saved?.state, applyTo };
}

/** The payment whose chargeback stops this card, if any does. */
export async function disputeOn(ctx: Context, merchantId: string, card: PlanCard): Promise<string | undefined> {
  const ref = standingRef(merchantId, card);
  return (ref && (await read(ctx, sharedCardKind, ref)))?.state.disputes?.[0]?.paymentId;
}

export async function isBarred(ctx: Context, merchantId: string, card: PlanCard): Promise<boolean> {
  const ref = standingRef(merchantId, card);
  return (ref && (await read(ctx, sharedCardKind, ref)))?.state.bar !== undefined;
}

/** A card's plans are all retried at the same hour, so each takes its place under the caps before it tries. */
export async function reserveRetry(ctx: Context, plan: Plan, instalment: Instalment): Promise<boolean> {
  const ref = standingRef(plan.merchantId, plan.card);
  if (ref === undefined) return true;
  const id = nextDeclineId(plan.id, instalment);
  const { changed } = await upsert(ctx, sharedCardKind, ref, (pool = cleanStanding(ref), now) => {
    const others = pool.reserved.filter((other) => other.id !== id && other.at > now - RESERVED_MS);
    if (cappedUntil(merged(pool.declines, others)) > now) return undefined;
    return { state: { ...pool, reserved: merged(others, [{ id, at: now }]) } };
  });
  return changed;
}
