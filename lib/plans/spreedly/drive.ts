// Spreedly has no schedules. Dues records a charge on the plan, makes it as an ordinary payment, and records its end.

import { onAccount } from '#lib/accounts/merchants/former-accounts.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { dateIn } from '#lib/base/core/calendar.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { isSame } from '#lib/base/core/same.js';
import { SECOND } from '#lib/base/core/time.js';
import { readMany } from '#lib/base/records/list.js';
import { read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { paymentMethodKind } from '#lib/cards/saved/record.js';
import { paymentKind } from '#lib/payments/record.js';
import { sealOptions } from '#lib/payments/sealed.js';
import { startPayment } from '#lib/payments/start.js';
import type { Payment } from '#lib/payments/state.js';
import { differencesBetween } from '../differences.js';
import type { Difference, Driven, PlanEngine } from '../engine.js';
import { storedCardOf } from '../plan-card.js';
import { planKind } from '../record.js';
import { raiseReviews, type Trouble } from '../reviews.js';
import { revised } from '../revise.js';
import { poolDeclines } from '../shared-card.js';
import { INSTALMENTS_MAX, instalmentIdOf, numbered, type Plan } from '../state.js';
import { announced } from '../transitions.js';
import type { Charging } from './link.js';
import { advanced } from './next.js';
import { withCardNews, withChargeOutcome, withDoubtsChecked } from './outcomes.js';
import { chargesOf } from './state.js';

const ROUNDS_MAX = 4 * INSTALMENTS_MAX;
/** A round may wait five seconds for the worker that sends its charge. */
const ROUND_TIME_MS = 7 * SECOND;
const FAILURES_BEFORE_REVIEW = 3;

/** Another environment would not know the plan's card. */
const canCharge = (merchant: Merchant, plan: Plan): boolean => merchant.spreedly?.environmentKey === plan.account;

async function paymentFor(
  ctx: Context,
  merchant: Merchant,
  plan: Plan,
  charging: Charging,
): Promise<Payment | undefined> {
  const { merchantId, id: planId, provider, currency, customer, description, metadata } = plan;
  const { number, paymentId: id, byPayer } = charging;
  const made = await read(ctx, paymentKind, { merchantId, id });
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
    planId,
    paymentMethodId: plan.card?.paymentMethodId,
    instalmentId: instalmentIdOf(planId, number),
    storedCard,
    sealedOptions: sealOptions(merchant.vault, { storedCredential }),
  };
  return (await startPayment(branch(ctx), merchant, draft, { kind: 'sale', amount })).payment;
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
  before: Plan,
): Promise<{ plan: Plan; differences: Difference[] }> {
  const { merchantId, card } = before;
  const { charging, doubts = [] } = chargesOf(before);
  const [payment, doubted, [method]] = await Promise.all([
    charging && paymentFor(ctx, merchant, before, charging),
    readMany(
      ctx,
      paymentKind,
      merchantId,
      doubts.map(({ paymentId }) => paymentId),
    ),
    readMany(ctx, paymentMethodKind, merchantId, card?.paymentMethodId ? [card.paymentMethodId] : []),
  ]);
  const now = ctx.now();
  const moment = { now, today: dateIn(merchant.timeZone, now), timeZone: merchant.timeZone };
  const checked = withDoubtsChecked(before, doubted, moment);
  const current = await poolDeclines(ctx, withCardNews(withChargeOutcome(checked, payment, moment), method, moment));
  return { plan: advanced(current, moment, ctx.actor === 'payer'), differences: differencesBetween(before, checked) };
}

async function drive(ctx: Context, club: Merchant, known: Stored<Plan>): Promise<Driven> {
  const merchant = onAccount(club, known.state);
  let record = known;
  const differences: Difference[] = [];
  const reviewItemIds: string[] = [];
  for (let rounds = 0; rounds < ROUNDS_MAX; rounds += 1) {
    const before = record.state;
    const { plan, ...found } = await round(ctx, merchant, before);
    const hasNewCharge = chargesOf(plan).count > chargesOf(before).count;
    const goesOn = hasNewCharge && ctx.deadline - ctx.now() > ROUND_TIME_MS;
    const next = goesOn ? plan : announced(plan);
    const change = revised(before, next, { merchant, now: ctx.now() });
    reviewItemIds.push(...(await raiseReviews(ctx, before, next, troublesOf(next, before))));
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
