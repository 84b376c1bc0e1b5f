import { type MerchantState } from '#lib/accounts/merchants/record.js';
import type { CalendarDate } from '#lib/base/core/calendar.js';
import { stopOf } from '../charging-rule.js';
import type { Plan } from '../state.js';
import { numbered } from '../state.js';
import { isForestalled, type Unwanted } from '../unwanted.js';
import type { Charges } from './link.js';

/** `today` is the merchant's. */
export interface Moment {
  now: number;
  today: CalendarDate;
  merchant: MerchantState;
}

export const chargesOf = (plan: Plan): Charges => plan.charges ?? { count: 0 };

export const withCharges = (plan: Plan, change: Partial<Charges>): Plan => ({
  ...plan,
  charges: { ...chargesOf(plan), ...change },
});

export const isInDoubt = (plan: Plan, number: number): boolean =>
  chargesOf(plan).doubts?.some((doubt) => doubt.number === number) === true;

/** Why the unattended charge that is under way should no longer be made. */
export function whyUnwanted(plan: Plan): Unwanted | undefined {
  const { charging } = chargesOf(plan);
  const instalment = charging && numbered(plan, charging.number);
  if (instalment === undefined) return undefined;
  const stop = stopOf(plan);
  const isAttended = charging?.changeId !== undefined && !charging.isRetry;
  if (isAttended) return plan.stage === 'canceled' ? 'plan_stopped' : undefined;
  if (stop === 'no_autopay') return 'card_unusable';
  if (stop !== undefined && stop !== 'no_card') return stop;
  return isForestalled(plan, instalment) || charging?.outdated ? 'changed' : undefined;
}
