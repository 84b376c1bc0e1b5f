// How an offline payment is laid over a plan's instalments, for both engines. One that it pays in part is split in two.
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import {
  type Closing,
  INSTALMENTS_MAX,
  type Instalment,
  inDueOrder,
  instalmentIdOf,
  isOpen,
  numbered,
  type Plan,
  type Step,
} from '../state.js';
import type { Trouble } from '../trouble.js';
import { offlineIdOf, type Received } from './state.js';

const closingOf = ({ number, method, note, paidOn }: Received): Closing => ({ method, note, paidOn, payment: number });

export const instalmentsPaidBy = ({ instalments }: Plan, payment: number): Instalment[] =>
  instalments.filter(({ closing }) => closing && 'method' in closing && closing.payment === payment);

/** The steps that settle this much of the oldest open instalments, or nothing if it does not fit. */
export function stepsToPay(plan: Plan, received: Received, amount: number): Step[] | undefined {
  const steps: Step[] = [];
  let left = amount;
  for (const { number, dueOn, amount: owed } of inDueOrder(plan.instalments.filter(isOpen))) {
    if (left === 0) break;
    if (left >= owed) steps.push({ do: 'close', number, closing: closingOf(received) });
    else if (plan.instalments.length >= INSTALMENTS_MAX) return undefined;
    else steps.push({ do: 'set', number, dueOn, amount: owed - left, part: left });
    left -= Math.min(left, owed);
  }
  return left === 0 ? steps : undefined;
}

/** Once an instalment has been lowered, what was taken off it becomes a paid one of its own. */
export function withPaidPart<P extends Plan>(plan: P): P {
  const { offline, steps: [step] = [] } = plan.change ?? {};
  if (offline === undefined || step?.do !== 'set' || step.part === undefined) return plan;
  const number = plan.lastNumber + 1;
  const part: Instalment = {
    number,
    dueOn: step.dueOn,
    amount: step.part,
    status: 'paid_offline',
    paidOn: offline.paidOn,
    closing: closingOf(offline),
    partOf: step.number,
  };
  return { ...plan, instalments: [...plan.instalments, part], lastNumber: number };
}

/** The card got to an instalment first, so the money goes on to the next. Nothing if too little is left to pay. */
export function movedOn<P extends Plan>(plan: P): P | undefined {
  const { change } = plan;
  if (change?.offline === undefined) return undefined;
  const left = change.offline.amount - sumAmounts(instalmentsPaidBy(plan, change.offline.number));
  const steps = stepsToPay(plan, change.offline, left);
  return steps && { ...plan, change: steps.length === 0 ? undefined : { ...change, steps } };
}

/**
 * Lists a payment in the write that settles its first instalment. `received` is the one that was being applied; an
 * instalment that was closed by itself is a payment of its own.
 */
export function withOfflineListed<P extends Plan>(plan: P, received?: Received): P {
  const listed = [...(plan.offlinePayments ?? [])];
  const { program } = plan;
  if (received && listed.length < received.number && instalmentsPaidBy(plan, received.number).length > 0)
    listed.push({ ...received, program });
  const instalments = plan.instalments.map((one) => {
    const { closing, amount, paidOn = one.dueOn } = one;
    if (closing === undefined || !('method' in closing) || closing.payment !== undefined) return one;
    const { method, note } = closing;
    const payment = listed.push({ number: listed.length + 1, amount, paidOn, method, note, program });
    return { ...one, closing: { ...closing, payment } };
  });
  return listed.length === (plan.offlinePayments?.length ?? 0)
    ? plan
    : { ...plan, instalments, offlinePayments: listed };
}

/** The family has paid more than it owed, because the card and the offline payment crossed. */
export function overpayments(before: Plan, after: Plan): Trouble[] {
  const money = (amount: number): string => formatMoney(amount, after.currency);
  const troubles = after.instalments.flatMap(({ number, status, amount: charged, paymentId }): Trouble[] => {
    const was = numbered(before, number);
    const amount = charged - (was?.amount ?? charged);
    if (status !== 'paid' || amount <= 0 || !before.instalments.some(({ partOf }) => partOf === number)) return [];
    const summary = `An instalment was charged in full although ${money(amount)} of it had been paid offline. Refund that much of its payment.`;
    return [{ type: 'instalment_paid_twice', subject: instalmentIdOf(after.id, number), amount, paymentId, summary }];
  });
  const { id, offline } = before.change ?? {};
  if (offline === undefined || after.change?.id === id) return troubles;
  const applied = sumAmounts(instalmentsPaidBy(after, offline.number));
  if (applied === 0 || applied >= offline.amount) return troubles;
  const amount = offline.amount - applied;
  const summary = `An offline payment of ${money(offline.amount)} is recorded, but ${money(amount)} of it could not be taken off the plan. Give that back, or reverse the payment and record it again.`;
  return [...troubles, { type: 'plan_change_failed', subject: offlineIdOf(after.id, offline.number), amount, summary }];
}
