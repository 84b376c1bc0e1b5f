// What the mirror cannot put right by itself, worded for the person who must.

import { addDays, dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import type { Entry, Schedule } from '#lib/gateways/sportspay/schedule-block.js';
import { openReview } from '#lib/reviews/steps.js';
import type { ReviewType } from '#lib/reviews/types.js';
import { type Instalment, instalmentIdOf, isOwed } from '../state.js';
import type { Trouble } from '../trouble.js';
import { entriesOf } from './mirror.js';
import { instalmentWithReference, referenceOf } from './references.js';
import type { LinkedPlan } from './state.js';

function instalmentTroubles(plan: LinkedPlan, schedule: Schedule, instalment: Instalment): Trouble[] {
  const { number, amount, status, held, closing, arrears, dueOn } = instalment;
  const entries = entriesOf(plan, schedule, number);
  const charges = entries.filter(({ result }) => result === 'approved').length;
  const found = (type: ReviewType, text: string): Trouble[] => [
    {
      type,
      amount,
      paymentId: closing && instalment.paymentId,
      subject: instalmentIdOf(plan.id, number),
      reference: referenceOf(plan, instalment),
      summary: `The instalment of ${formatMoney(amount, plan.currency)} due on ${dueOn} ${text}`,
    },
  ];
  if (status === 'paid' && charges > 1)
    return found('instalment_paid_twice', "was charged more than once. Refund the rest in the gateway's portal.");
  if (status === 'paid' && closing)
    return found(
      'instalment_paid_twice',
      'was charged although it had been paid offline or removed. Refund its payment.',
    );
  if (status === 'paid' && charges === 0 && entries.length > 0 && !instalment.paidOnPage)
    return found(
      'instalment_unpaid',
      "counts as paid, but the gateway no longer shows it so. Check the gateway's portal.",
    );
  if (isOwed(instalment) && !held && entries.length === 0 && !plan.schedule.unreadable)
    return found('instalment_missing', "is not in the gateway's schedule, and will not be charged.");
  if (arrears?.decline.kind === 'error')
    return found('merchant_setup', "was declined over the merchant's own set-up. Contact SportsPay.");
  return [];
}

/** One item for the lot, since an entry with no reference cannot be known again. Each further one opens another. */
function unnamedTroubles({ schedule: link, currency }: LinkedPlan, { id, unnamed }: Schedule): Trouble[] {
  if (unnamed.length === 0) return [];
  const amount = sumAmounts(unnamed);
  const effect = link.unreadable
    ? "Until they have one, or are removed in the gateway's portal, the plan can only be paused or canceled."
    : "Look at them in the gateway's portal.";
  const summary = `The plan's schedule lists ${formatMoney(amount, currency)} in payments with no reference, which Dues does not count even when they are charged. ${effect}`;
  const subject = `${id} unnamed ${unnamed.length} ${link.unreadable === true}`;
  return [{ type: 'schedule_entry_unmatched', subject, reference: id, amount, summary }];
}

export function troublesOf(plan: LinkedPlan, schedule: Schedule | undefined): Trouble[] {
  const { id, exists, stuckUntil } = plan.schedule;
  const about = (type: ReviewType, summary: string): Trouble => ({ type, subject: id, reference: id, summary });
  const stuck = stuckUntil
    ? [
        about(
          'schedule_refused',
          "The gateway refuses a change that this plan needs. Compare it with the gateway's portal.",
        ),
      ]
    : [];
  if (schedule?.id !== id) {
    const isLost = exists && plan.stage !== 'canceled';
    return isLost
      ? [about('schedule_missing', "The gateway no longer has this plan's schedule, so nothing is charged.")]
      : stuck;
  }
  const unmatched = schedule.entries.filter(
    ({ reference, amount, result }) =>
      result !== 'removed' && (amount <= 0 || instalmentWithReference(plan, reference) === undefined),
  );
  return [
    ...stuck,
    ...unnamedTroubles(plan, schedule),
    ...plan.instalments.flatMap((instalment) => instalmentTroubles(plan, schedule, instalment)),
    ...unmatched.map(
      ({ reference, amount }): Trouble => ({
        type: 'schedule_entry_unmatched',
        subject: `${id} ${reference}`,
        reference,
        amount,
        summary: `The plan's schedule has an entry of ${formatMoney(amount, plan.currency)} that cannot be an instalment.`,
      }),
    ),
  ];
}

/** An older one may be from before the schedule was adopted. */
const UNHEARD_DAYS = 7;

/** One item a month for the merchant, since the cause is the terminal's and not this plan's. */
export async function reportUnheard(ctx: Context, plan: LinkedPlan, schedule: Schedule, today: string): Promise<void> {
  const since = [addDays(today, -UNHEARD_DAYS), dateIn(GATEWAY_TIME_ZONE, plan.createdAt)];
  const isNews = ({ isUnheard, date }: Entry): boolean => isUnheard === true && since.every((day) => date >= day);
  if (!schedule.entries.some(isNews)) return;
  await openReview(ctx, {
    merchantId: plan.merchantId,
    type: 'notifications_failing',
    subject: today.slice(0, 7),
    objectId: plan.id,
    summary:
      "SportsPay gave up notifying Dues of an instalment. Dues finds such charges by itself, but later. Have SportsPay check the terminal's notification URL.",
  });
}
