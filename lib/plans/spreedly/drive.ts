// Spreedly has no schedules. Dues records a charge on the plan, makes it as an ordinary payment, and records its end.

import { onAccount } from '#lib/accounts/merchants/former-accounts.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { dateIn } from '#lib/base/core/calendar.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { isSame } from '#lib/base/core/same.js';
import { earliest, MINUTE, SECOND } from '#lib/base/core/time.js';
import { readMany } from '#lib/base/records/list.js';
import { read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { declineOf } from '#lib/gateways/declines.js';
import { settle } from '#lib/payments/outcomes.js';
import { paymentKind } from '#lib/payments/record.js';
import { sealOptions, unsealOptions } from '#lib/payments/sealed.js';
import { startPayment } from '#lib/payments/start.js';
import type { Payment } from '#lib/payments/state.js';
import { closeReview } from '#lib/reviews/steps.js';
import { basisOf, readCardNews } from '../card-standing.js';
import { differencesBetween } from '../differences.js';
import type { Difference, Driven, PlanEngine } from '../engine.js';
import { withRoomForEvents } from '../outbox-room.js';
import { storedCardOf } from '../plan-card.js';
import { planKind } from '../record.js';
import { raiseReviews } from '../reviews.js';
import { revised } from '../revise.js';
import { INSTALMENTS_MAX, instalmentIdOf, numbered, type Plan } from '../state.js';
import { announced } from '../transitions.js';
import { type Trouble } from '../trouble.js';
import { withTold } from '../untold.js';
import { holdsDecline } from './decline-run.js';
import type { Charging } from './link.js';
import { advanced } from './next.js';
import { withCardUpdate, withChargeOutcome, withDoubtsChecked } from './outcomes.js';
import { chargesOf, whyUnwanted } from './state.js';

const ROUNDS_MAX = 4 * INSTALMENTS_MAX;
/** A round may wait five seconds for the worker that sends its charge. */
const ROUND_TIME_MS = 7 * SECOND;
/** If this process dies between two rounds. */
const TAKE_OVER_MS = MINUTE;
const FAILURES_BEFORE_REVIEW = 3;

/** Another environment would not know the plan's card. */
const canCharge = (merchant: Merchant, plan: Plan): boolean => merchant.spreedly?.environmentKey === plan.account;

/** A charge that still waits for its worker can be called off. */
async function withdrawQueued(ctx: Context, record: Stored<Payment>): Promise<Payment> {
  const { state } = await update(branch(ctx), paymentKind, record, (payment, now) => {
    const [{ status, reference }] = payment.attempts;
    return status === 'queued'
      ? settle(payment, reference, { kind: 'failed', decline: declineOf('abandoned') }, now)
      : undefined;
  });
  return state;
}

async function paymentFor(
  ctx: Context,
  merchant: Merchant,
  plan: Plan,
  charging: Charging,
): Promise<Payment | undefined> {
  const { merchantId, id: planId, provider, currency, customer, description, metadata } = plan;
  const { number, paymentId: id, byPayer } = charging;
  const made = await read(ctx, paymentKind, { merchantId, id });
  if (made && whyUnwanted(plan)) return withdrawQueued(ctx, made);
  const storedCard = storedCardOf(plan.card);
  const amount = numbered(plan, number)?.amount;
  if (made || !canCharge(merchant, plan) || !storedCard || amount === undefined) return made?.state;
  const storedCredential = { initiator: byPayer ? 'customer' : 'merchant', reason: 'instalment' } as const;
  const draft = {
    id,
    provider,
    currency,
    customer,
    description,
    metadata,
    program: plan.program,
    participant: plan.participant,
    planId,
    paymentMethodId: plan.card?.paymentMethodId,
    instalmentId: instalmentIdOf(planId, number),
    storedCard,
    authentication: byPayer && merchant.spreedly?.scaProviderKey ? ({ status: 'no_browser' } as const) : undefined,
    sealedOptions: sealOptions(merchant.vault, {
      ...unsealOptions(merchant.vault, charging.sealedOptions),
      storedCredential,
    }),
  };
  return (await startPayment(branch(ctx), merchant, draft, { kind: 'sale', amount })).payment;
}

/** The item of a run of failures is named by its third charge, and closes once the issuer has answered. */
async function closeFailures(ctx: Context, before: Plan, after: Plan): Promise<void> {
  const { outage, count } = chargesOf(before);
  if (outage === undefined || outage.count < FAILURES_BEFORE_REVIEW || chargesOf(after).outage) return;
  const subject = `${before.id} ${count - 1 - (outage.count - FAILURES_BEFORE_REVIEW)}`;
  const key = { merchantId: before.merchantId, type: 'plan_not_charged', subject } as const;
  await closeReview(ctx, key, "A charge has now reached the card's issuer.");
}

function troublesOf(plan: Plan, before: Plan): Trouble[] {
  const [count, was] = [chargesOf(plan).outage?.count, chargesOf(before).outage?.count];
  if (count !== FAILURES_BEFORE_REVIEW || was === count) return [];
  const summary = `${count} charges of this plan in a row never reached the card's issuer. Check the merchant's Spreedly settings and the failed payments. Dues goes on trying.`;
  return [{ type: 'plan_not_charged', subject: `${plan.id} ${chargesOf(plan).count}`, summary }];
}

async function round(
  ctx: Context,
  merchant: Merchant,
  stored: Plan,
): Promise<{ plan: Plan; differences: Difference[] }> {
  const news = await readCardNews(ctx, stored);
  const before = news.applyTo(stored);
  const { charging, doubts = [] } = chargesOf(before);
  const doubtedIds = doubts.map(({ paymentId }) => paymentId);
  const [payment, doubted] = await Promise.all([
    charging && paymentFor(ctx, merchant, before, charging),
    readMany(ctx, paymentKind, before.merchantId, doubtedIds),
  ]);
  const isHeld = payment !== undefined && (await holdsDecline(ctx, merchant, before, payment));
  const now = ctx.now();
  const moment = { now, today: dateIn(merchant.timeZone, now), merchant };
  const checked = withDoubtsChecked(before, doubted, moment);
  const updated = withTold(withCardUpdate(withChargeOutcome(checked, payment, moment, isHeld), news.method, moment));
  const current = basisOf(updated) === news.basis ? updated : (await readCardNews(ctx, updated)).applyTo(updated);
  return { plan: advanced(stored, current, moment), differences: differencesBetween(before, checked) };
}

async function drive(ctx: Context, club: Merchant, known: Stored<Plan>): Promise<Driven> {
  const merchant = onAccount(club, known.state);
  let record = known;
  const differences: Difference[] = [];
  const reviewItemIds: string[] = [];
  for (let rounds = 0; rounds < ROUNDS_MAX; rounds += 1) {
    record = await withRoomForEvents(ctx, record);
    const before = record.state;
    const { plan, ...found } = await round(ctx, merchant, before);
    const hasNewCharge = chargesOf(plan).count > chargesOf(before).count;
    // A change or a new card may have made the charge that is under way unwanted, or need its standing read.
    const isNews = basisOf(plan) !== basisOf(before) || whyUnwanted(plan) !== whyUnwanted(before);
    const goesOn = (hasNewCharge || isNews) && ctx.deadline - ctx.now() > ROUND_TIME_MS;
    const next = goesOn ? { ...plan, workAt: earliest(plan.workAt, ctx.now() + TAKE_OVER_MS) } : announced(plan);
    const change = revised(before, next, { merchant, now: ctx.now() });
    reviewItemIds.push(...(await raiseReviews(ctx, before, next, troublesOf(next, before))));
    await closeFailures(ctx, before, next);
    const rule = (state: Plan): typeof change => (isSame(state, before) ? change : undefined);
    const written = await update(ctx, planKind, record, rule, { selfDriven: goesOn });
    record = written;
    if (change && !written.changed) continue;
    differences.push(...found.differences);
    if (!goesOn) break;
  }
  // Edits and final actions need no gateway, and a charge that cannot be made has a review item of its own.
  return { record, result: { kind: 'checked', differences, reviewItemIds } };
}

export const spreedlyEngine: PlanEngine = { prepare: (plan) => ({ ...plan, charges: { count: 0 } }), drive };
