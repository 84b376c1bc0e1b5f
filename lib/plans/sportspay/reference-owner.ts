import { paymentIdFor } from './references.js';

/** Where a reference that `referenceOf` made leads, for someone who has only the gateway's list of transactions. */
export function instalmentOfReference(reference: string): { planId: string; paymentId: string } | undefined {
  const [, digits, number] = /^S([0-9A-F]{24})-(\d{1,4})(-\w+)?$/.exec(reference) ?? [];
  if (digits === undefined) return undefined;
  const planId = `plan_${digits.toLowerCase()}`;
  return { planId, paymentId: paymentIdFor(planId, Number(number)) };
}
