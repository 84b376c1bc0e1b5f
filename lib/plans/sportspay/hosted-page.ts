// A plan's side of a hosted page, which attaches a card and may charge one instalment under its own reference.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { Problem, unavailable, wrongState } from '#lib/base/core/problem.js';
import { DAY, earliest, MINUTE } from '#lib/base/core/time.js';
import { load, update } from '#lib/base/records/store.js';
import { gatewayDown } from '#lib/gateways/sportspay/quotes.js';
import type { Taken } from '#lib/payments/start.js';
import { problemOf } from '../answers.js';
import { endedProblem, openInstalment } from '../edits.js';
import type { PlanCard } from '../plan-card.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { type Instalment, instalmentWithId, numbered, type Plan } from '../state.js';
import { paid, withCard, withInstalment } from '../transitions.js';
import { sportspayEngine } from './drive.js';
import { SIGHTING_INTERVAL_MS } from './mirror.js';
import { recordCharge } from './payments.js';
import { paymentIdFor, referenceOf } from './references.js';
import { type LinkedPlan, linked, momentOf, withLink } from './state.js';

/** The gateway does not say how long its page can be paid, and it knows nothing of our expiry. */
const PAGE_LIFE_MS = DAY;
/** Bounds the wait before an approval is believed. Past it, a wrong belief ends as a review item. */
const PAGES_COUNTED_MAX = 5;
const LOOK_AFTER_MS = 2 * MINUTE;

interface PlanPage {
  merchantId: string;
  planId: string;
  instalmentId?: string;
}

/** The plan as its schedule now is, or nothing if that cannot be read. */
export async function freshPlan(ctx: Context, merchant: Merchant, planId: string): Promise<Plan | undefined> {
  const known = await load(ctx, planKind, { merchantId: merchant.id, id: planId });
  const { record, result } = await sportspayEngine.drive({ ...ctx, trail: [] }, merchant, known);
  return result.kind === 'checked' ? record.state : undefined;
}

function pageProblem(plan: Plan): Problem | undefined {
  if (plan.stage === 'paused') return wrongState('This plan is paused. Resume it first.');
  if (plan.schedule?.unreadable) return problemOf({ code: 'schedule_unreadable' });
  return plan.schedule?.exists
    ? endedProblem(plan)
    : unavailable('gateway_unreachable', 'The plan is not at the gateway yet.');
}

function withPage(plan: LinkedPlan, instalment: Instalment, expiresAt: number, now: number): LinkedPlan {
  const earlier = instalment.pages && now < instalment.pages.until ? instalment.pages.count : 0;
  const pages = { count: Math.min(earlier + 1, PAGES_COUNTED_MAX), until: expiresAt + PAGE_LIFE_MS };
  return withInstalment(plan, {
    ...instalment,
    pages: { ...pages, until: Math.max(pages.until, instalment.pages?.until ?? 0) },
  });
}

/** Written before the page exists, so that no approval on it can be taken for a capture. */
export async function expectPage(
  ctx: Context,
  merchant: Merchant,
  { merchantId, planId, instalmentId }: PlanPage,
  expiresAt: number,
): Promise<{ plan: LinkedPlan; charge?: { reference: string; amount: number } }> {
  const ref = { merchantId, id: planId };
  if ((await load(ctx, planKind, ref)).state.schedule === undefined)
    throw new Problem(422, 'provider_mismatch', "Only a SportsPay plan can use SportsPay's payment page.");
  if ((await freshPlan(ctx, merchant, planId)) === undefined) throw gatewayDown();

  const { state } = await update(ctx, planKind, ref, (before, now) => {
    const instalment = instalmentId === undefined ? undefined : openInstalment(before, instalmentId);
    if (instalment instanceof Problem) return instalment;
    const problem = pageProblem(before);
    if (problem) return problem;
    if (instalment?.held) return wrongState('This instalment is over a year away. Use collect, or move it first.');
    const plan = instalment ? withPage(linked(before), instalment, expiresAt, now) : linked(before);
    // A payer who never comes back can still have left a card, a decline or a payment.
    const pagesEndAt = Math.max(plan.schedule.pagesEndAt ?? 0, expiresAt + SIGHTING_INTERVAL_MS);
    return { state: { ...withLink(plan, { pagesEndAt }), workAt: earliest(plan.workAt, pagesEndAt) } };
  });
  const instalment = instalmentId === undefined ? undefined : instalmentWithId(state, instalmentId);
  return {
    plan: linked(state),
    charge: instalment && { reference: referenceOf(state, instalment), amount: instalment.amount },
  };
}

/** The page's server now knows more than the other, and the schedule is read again shortly. */
function touchedByPage(plan: LinkedPlan, server: number, now: number): LinkedPlan {
  const checkAt = now + LOOK_AFTER_MS;
  const home = plan.schedule.sending ? {} : { server };
  return { ...withLink(plan, { ...home, touchedAt: now, checkAt }), workAt: earliest(plan.workAt, checkAt) };
}

/** The gateway attaches the card before the payer returns, whatever then becomes of the payment. Safe to repeat. */
export async function cardEntered(
  ctx: Context,
  merchant: Merchant,
  planId: string,
  card: PlanCard,
  server: number,
): Promise<void> {
  await update({ ...ctx, trail: [] }, planKind, { merchantId: merchant.id, id: planId }, (before, now) => {
    if (before.card?.checkoutId === card.checkoutId) return undefined;
    const plan = withLink(withCard(linked(before), card, momentOf(now).today), { cardMark: undefined });
    return revised(before, touchedByPage(plan, server, now), { merchant, now });
  });
}

/** The gateway has confirmed the capture. Returns the payment's id. Safe to repeat. */
export async function paidOnPage(
  ctx: Context,
  merchant: Merchant,
  { merchantId, planId, instalmentId = '' }: PlanPage,
  { server, ...charge }: { taken: Taken; card: PlanCard | undefined; checkoutId: string; server: number },
): Promise<string> {
  const record = await load(ctx, planKind, { merchantId, id: planId });
  const number = instalmentWithId(record.state, instalmentId)?.number;
  if (number === undefined) throw new Error(`${planId} has no instalment ${instalmentId}`);
  await recordCharge(ctx, record.state, { number, ...charge });
  const paymentId = paymentIdFor(planId, number);
  await update({ ...ctx, trail: [] }, planKind, record, (before, now) => {
    const instalment = numbered(before, number);
    if (instalment === undefined || instalment.status === 'paid') return undefined;
    const settled = paid(instalment, { amount: charge.taken.amount, paidOn: momentOf(now).today, paymentId });
    return revised(before, touchedByPage(withInstalment(linked(before), settled), server, now), { merchant, now });
  });
  return paymentId;
}
