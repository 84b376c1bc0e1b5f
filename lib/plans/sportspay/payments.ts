import pMap from 'p-map';
import type { Context } from '#lib/base/core/context.js';
import type { Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { pointToPayment } from '#lib/payments/reference-pointer.js';
import { recordPayment, type Taken } from '#lib/payments/start.js';
import { type PlanCard, storedCardOf } from '../plan-card.js';
import { instalmentIdOf, numbered, type Plan } from '../state.js';
import { chargedAt, entriesOf } from './mirror.js';
import { instalmentOfReference, paymentIdFor } from './references.js';
import type { LinkedPlan } from './state.js';
import { type Moment } from './state.js';

interface Charge {
  number: number;
  taken: Taken;
  card: PlanCard | undefined;
  checkoutId?: string;
  at?: number;
}

/** The id comes from the plan and the instalment, so however often a charge is heard of it is one payment. */
export async function recordCharge(ctx: Context, plan: Plan, charge: Charge): Promise<void> {
  const { merchantId, id: planId, provider, account, invoice, currency, customer, description, metadata } = plan;
  const { number, taken, checkoutId, at } = charge;
  const id = paymentIdFor(planId, number);
  if (!instalmentOfReference(taken.reference)) await pointToPayment(ctx, taken.reference, { merchantId, id });
  await recordPayment(
    // The exchanges belong to the plan's timeline.
    { ...ctx, trail: [] },
    {
      merchantId,
      provider,
      account,
      invoice,
      currency,
      customer,
      description,
      metadata,
      program: plan.program,
      participant: plan.participant,
      id,
      planId,
      instalmentId: instalmentIdOf(planId, number),
      checkoutId,
      paymentMethodId: charge.card?.paymentMethodId,
      storedCard: storedCardOf(charge.card),
    },
    taken,
    at,
  );
}

export async function recordCharges(ctx: Context, plan: Plan, charges: Charge[]): Promise<void> {
  await pMap(charges, (charge) => recordCharge(ctx, plan, charge), { concurrency: 5 });
}

/** The instalments that are about to show as paid. Their payments must be written first. */
export function newCharges(before: LinkedPlan, after: LinkedPlan, schedule: Schedule, moment: Moment): Charge[] {
  return after.instalments.flatMap(({ number, status }): Charge[] => {
    if (status !== 'paid' || numbered(before, number)?.status === 'paid') return [];
    const entry = entriesOf(after, schedule, number).find(({ result }) => result === 'approved');
    if (entry === undefined) return [];
    const { reference, amount, last4 } = entry;
    const cards =
      last4 === undefined ? [after.card] : [after.card, after.formerCard].filter((one) => one?.card.last4 === last4);
    return [{ number, taken: { reference, amount }, card: cards[0], at: chargedAt(before, entry, moment) }];
  });
}
