// What one press of "Pay now" pays.
import { sumAmounts } from '#lib/base/core/money.js';
import { type Instalment, inDueOrder, instalmentWithId, isOpen, owedNowOf, type Plan } from '#lib/plans/state.js';

/** All that is owed now, or else the next instalment. A declined one comes first, since it holds back the others. */
export function payableOf(plan: Plan): Instalment[] {
  const owed = owedNowOf(plan).toSorted((a, b) => Number(b.status === 'declined') - Number(a.status === 'declined'));
  // SportsPay's page takes one instalment, and the others would need the card that is not kept.
  if (owed.length > 0) return plan.autopay === false && plan.provider === 'sportspay' ? owed.slice(0, 1) : owed;
  return inDueOrder(plan.instalments.filter(isOpen)).slice(0, 1);
}

/** The instalments of a form, if they still come to the amount that it showed. Without an amount it names just one. */
export function shownOf(plan: Plan, form: URLSearchParams): Instalment[] | undefined {
  const first = instalmentWithId(plan, form.get('instalmentId') ?? '');
  if (first === undefined || !isOpen(first)) return undefined;
  const amount = Number(form.get('amount') ?? first.amount);
  const all = [first, ...payableOf(plan).filter(({ number }) => number !== first.number)];
  return [[first], all].find((instalments) => sumAmounts(instalments) === amount);
}
