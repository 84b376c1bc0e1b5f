// Schedule ids and payment references lead back to their plan without a look-up.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { deriveId, idDigits } from '#lib/base/core/ids.js';
import { type Instalment, numbered, type Plan } from '../state.js';

export function scheduleIdFor(planId: string, renewals = 0): string {
  return `DUES-${idDigits(planId).toUpperCase()}${renewals === 0 ? '' : `-${renewals}`}`;
}

/** Any schedule can belong to only one plan, so adopting it twice is harmless. */
export function planIdOfSchedule({ vault, sportspay }: Merchant, scheduleId: string): string {
  const digits = /^DUES-([0-9A-F]{24})(-\d+)?$/.exec(scheduleId)?.[1];
  return digits ? `plan_${digits.toLowerCase()}` : vault.id('plan', 'adopted', sportspay?.terminalId ?? '', scheduleId);
}

const prefixOf = ({ id }: Plan): string => `S${idDigits(id).toUpperCase()}-`;

/** At most 32 characters, so that a query can find it. */
export function referenceOf(
  plan: Plan,
  { number, generation = 0, adoptedReference }: Pick<Instalment, 'number' | 'generation' | 'adoptedReference'>,
): string {
  if (generation === 0) return adoptedReference ?? `${prefixOf(plan)}${number}`;
  return `${prefixOf(plan)}${number}-${generation.toString(36).toUpperCase()}`;
}

/** The instalment's number, in a reference that Dues made for this plan. */
export function ownNumberOf(plan: Plan, reference: string): number | undefined {
  const prefix = prefixOf(plan);
  const own = reference.startsWith(prefix) ? /^(\d{1,4})(-\w+)?$/.exec(reference.slice(prefix.length)) : null;
  return own ? Number(own[1]) : undefined;
}

/** The number of the instalment that has, or once had, this reference. */
export function numberOf(plan: Plan, reference: string): number | undefined {
  return (
    ownNumberOf(plan, reference) ??
    plan.instalments.find(({ adoptedReference }) => adoptedReference === reference)?.number
  );
}

export function instalmentWithReference(plan: Plan, reference: string): Instalment | undefined {
  const number = numberOf(plan, reference);
  return number === undefined ? undefined : numbered(plan, number);
}

export const paymentIdFor = (planId: string, number: number): string => deriveId('pay', planId, String(number));

/** Where a reference that `referenceOf` made leads, for someone who has only the gateway's list of transactions. */
export function instalmentOfReference(reference: string): { planId: string; paymentId: string } | undefined {
  const [, digits, number] = /^S([0-9A-F]{24})-(\d{1,4})(-\w+)?$/.exec(reference) ?? [];
  if (digits === undefined) return undefined;
  const planId = `plan_${digits.toLowerCase()}`;
  return { planId, paymentId: paymentIdFor(planId, Number(number)) };
}
