// A gateway can charge before a change reaches it. Dues cannot prevent that, so it tells a person and offers the refund.
import { formatMoney } from '#lib/base/core/money.js';
import { type Instalment, instalmentIdOf, numbered, type Plan, type Step } from './state.js';
import type { Trouble } from './trouble.js';

export type Unwanted = NonNullable<Instalment['unwanted']>;

function forestalls(step: Step, { number, dueOn, amount }: Instalment): boolean {
  switch (step.do) {
    case 'stage':
      return step.stage !== 'running';
    case 'card':
      return true;
    case 'close':
      return step.number === number;
    case 'set':
      return step.number === number && (step.dueOn > dueOn || step.amount < amount);
    case 'add':
    case 'collect':
      return false;
  }
}

/** A change that has been accepted, and is not yet done, would prevent or lessen this instalment's charge. */
export const isForestalled = ({ change }: Plan, instalment: Instalment): boolean =>
  change?.type !== 'create' &&
  change?.type !== 'resume' &&
  (change?.steps.some((step) => forestalls(step, instalment)) ?? false);

const REASONS: Record<Unwanted, string> = {
  changed: 'before a change that had been accepted reached the gateway',
  plan_stopped: 'although the plan had been paused or canceled',
  erased: 'although its payer had been erased',
  card_unusable: 'on a card that had been deleted, barred or disputed',
  not_told: 'before the payer had their notice of it',
  not_due: 'before its date',
};

export function unwantedCharges(before: Plan, after: Plan): Trouble[] {
  return after.instalments.flatMap(({ number, status, unwanted, amount, dueOn, paymentId }): Trouble[] => {
    if (status !== 'paid' || unwanted === undefined || numbered(before, number)?.status === 'paid') return [];
    const summary = `The instalment of ${formatMoney(amount, after.currency)} due on ${dueOn} was charged ${REASONS[unwanted]}. Refund its payment, unless the payer accepts it.`;
    return [{ type: 'unwanted_charge', subject: instalmentIdOf(after.id, number), amount, paymentId, summary }];
  });
}
