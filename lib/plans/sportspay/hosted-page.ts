// A plan's side of a hosted page, which attaches a card and may charge one instalment under its own reference.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { Problem, unavailable, wrongState } from '#lib/base/core/problem.js';
import { DAY, earliest, MINUTE } from '#lib/base/core/time.js';
import { load, update } from '#lib/base/records/store.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { gatewayDown } from '#lib/gateways/sportspay/quotes.js';
import type { Taken } from '#lib/payments/start.js';
import { problemOf } from '../answers.js';
import { begun } from '../changes.js';
import { stopOf } from '../charging-rule.js';
import { endedProblem, noAutopay, openInstalment, payTogether } from '../edits.js';
import type { PlanCard } from '../plan-card.js';
import { planKind } from '../record.js';
import { raiseReviews } from '../reviews.js';
import { revised } from '../revise.js';
import { type Instalment, instalmentWithId, numbered, type Plan } from '../state.js';
import { announced, paid, withCard, withInstalment } from '../transitions.js';
import { sportspayEngine } from './drive.js';
import { SIGHTING_INTERVAL_MS } from './mirror.js';
import { recordCharge } from './payments.js';
import { paymentIdFor, referenceOf } from './references.js';
import { mayRenew } from './renewal.js';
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

const isOnStoppedCard = ({ card, schedule }: Plan): boolean => card?.unusable !== undefined && !schedule?.cardWithheld;

/** A suspended schedule takes no page, and restoring it would run the old card. The plan moves to one with no card. */
async function leaveStoppedCard(ctx: Context, merchant: Merchant, known: Plan): Promise<void> {
  await update(ctx, planKind, known, (state, now) => {
    const plan = linked(state);
    if (!isOnStoppedCard(plan)) return undefined;
    if (!mayRenew(plan)) return wrongState('A payment of this plan is being confirmed. Try again in a few minutes.');
    return { state: { ...withLink(plan, { detour: 'renew' }), workAt: earliest(plan.workAt, now + LOOK_AFTER_MS) } };
  });
  const moved = await freshPlan(ctx, merchant, known.id);
  if (moved === undefined || isOnStoppedCard(moved)) throw gatewayDown();
}

function withPage(plan: LinkedPlan, instalment: Instalment, expiresAt: number, now: number): LinkedPlan {
  const earlier = instalment.pages && now < instalment.pages.until ? instalment.pages.count : 0;
  const pages = { count: Math.min(earlier + 1, PAGES_COUNTED_MAX), until: expiresAt + PAGE_LIFE_MS };
  const { dueOn, arrears } = instalment;
  const isRunnable = stopOf(plan) === undefined && (arrears === undefined || arrears.newCard === true);
  return withInstalment(plan, {
    ...instalment,
    racesTheRun: (isRunnable && dueOn <= dateIn(GATEWAY_TIME_ZONE, expiresAt)) || instalment.racesTheRun,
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
  const fresh = await freshPlan(ctx, merchant, planId);
  if (fresh === undefined) throw gatewayDown();
  if (fresh.autopay === false && instalmentId === undefined) throw noAutopay();
  if (isOnStoppedCard(fresh) && pageProblem(fresh) === undefined) await leaveStoppedCard(ctx, merchant, fresh);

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
    const plan = withLink(withCard(linked(before), card, momentOf(merchant, now).clubToday), { cardMark: undefined });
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
  const written = await update({ ...ctx, trail: [] }, planKind, record, (before, now) => {
    const instalment = numbered(before, number);
    if (instalment === undefined) return undefined;
    const { clubToday } = momentOf(merchant, now);
    const settled = paid(instalment, { amount: charge.taken.amount, paidOn: clubToday, paymentId });
    const plan =
      instalment.status === 'paid'
        ? linked(before)
        : touchedByPage(withInstalment(linked(before), { ...settled, paidOnPage: true }), server, now);
    return revised(before, withRestBegun(plan, charge.checkoutId, now, clubToday), { merchant, now });
  });
  await raiseReviews(ctx, { ...record.state, change: undefined }, written.state);
  return paymentId;
}

/** Has these instalments charged to the page's card as soon as the page's own is paid. */
export async function payAfterPage(ctx: Context, plan: Plan, checkoutId: string, rest: Instalment[]): Promise<void> {
  const afterPage = { checkoutId, terms: rest.map(({ number, amount }) => ({ number, amount })) };
  await update(ctx, planKind, plan, (state) => ({ state: withLink(linked(state), { afterPage }) }));
}

/** Only what is still as the payer saw it, and only on the card that they typed. Anything else is announced instead. */
function withRestBegun(before: LinkedPlan, checkoutId: string, now: number, today: string): Plan {
  const { afterPage } = before.schedule;
  if (afterPage?.checkoutId !== checkoutId) return before;
  const plan = withLink(before, { afterPage: undefined });
  if (plan.change || plan.stage !== 'running' || plan.card?.checkoutId !== checkoutId) return plan;
  const unchanged = afterPage.terms.filter(({ number, amount }) => numbered(plan, number)?.amount === amount);
  const proposal = payTogether(unchanged.map(({ number }) => number))(plan, now, today);
  if (proposal instanceof Problem || proposal.steps.length === 0) return plan;
  return announced({ ...begun(plan, { ...proposal, by: 'payer' }, checkoutId.slice(-12), now), workAt: now });
}
