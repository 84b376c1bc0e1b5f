// A family with several plans gets one mail a day. What comes after it waits for the next morning's, in its plan, so
// that it is worded only then.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { dayStart } from '#lib/base/records/day-order.js';
import { hasHadDailyMail } from '#lib/mail/gather.js';
import type { Instalment, Plan } from '../state.js';
import { morningOf } from './daytime.js';
import type { Notice } from './state.js';

const AWAITED: Notice['type'][] = ['terms', 'paused', 'canceled', 'refunded', 'unfinished'];

/** Someone has just asked for it, or for what it confirms. */
export const isAwaited = ({ stage }: Plan, { type, awaited, urgent }: Notice): boolean =>
  Boolean(awaited ?? urgent) || AWAITED.includes(type) || (type === 'changed' && stage !== 'running');

/** It must neither come after the charge that it is about, nor make that charge late. */
function mayWait(plan: Plan, notice: Notice, merchant: MerchantState, until: CalendarDate): boolean {
  if (isAwaited(plan, notice)) return false;
  if (notice.type === 'receipt') return true;
  const isNear = ({ status, dueOn, untold, late }: Instalment): boolean =>
    untold
      ? dueOn <= addDays(until, merchant.followUp.noticeDays + 1)
      : status === 'scheduled' && !late && dueOn <= until;
  const { nextStep } = plan.followUp;
  return !plan.instalments.some(isNear) && (nextStep === undefined || nextStep.on > until);
}

export function noticeDueAt(plan: Plan, notice: Notice, merchant: MerchantState): number {
  const { quietUntil = 0 } = plan.followUp;
  const waits = quietUntil > notice.at && mayWait(plan, notice, merchant, dateIn(merchant.timeZone, quietUntil));
  return waits ? quietUntil : notice.at;
}

/** The next morning, if the notice can wait that long and today's mail has left without it. */
export async function putOffUntil(
  ctx: Context,
  merchant: Merchant,
  plan: Plan,
  { notice, mailId }: { notice: Notice; mailId: string },
): Promise<number | undefined> {
  const today = dateIn(merchant.timeZone, ctx.now());
  const tomorrow = addDays(today, 1);
  const hasWaited = notice.at < (plan.followUp.quietUntil ?? 0);
  if (hasWaited || !mayWait(plan, notice, merchant, tomorrow)) return undefined;
  const asked = { email: plan.customer.email, since: dayStart(merchant.timeZone, today), mailId };
  return (await hasHadDailyMail(ctx, merchant, asked)) ? morningOf(merchant, tomorrow) : undefined;
}
