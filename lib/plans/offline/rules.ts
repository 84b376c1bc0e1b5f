// When an offline payment may be recorded, and what its reversal does.
import { addMonths, type CalendarDate } from '#lib/base/core/calendar.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { invalid, notFound, Problem, wrongState } from '#lib/base/core/problem.js';
import { isErased } from '../charging-rule.js';
import { close, type Edit, endedProblem } from '../edits.js';
import { heldAgain } from '../sportspay/renewal.js';
import { INSTALMENTS_MAX, type Instalment, isOpen, type Plan } from '../state.js';
import { closed, withInstalment } from '../transitions.js';
import { instalmentsPaidBy, stepsToPay } from './apply.js';
import { OFFLINE_PAYMENTS_MAX, offlineIdOf, type Received } from './state.js';

const YEARS_BACK_MAX = 10;

type Details = Pick<Received, 'method' | 'note'> & { paidOn?: CalendarDate };

function recordingProblem(plan: Plan, paidOn: CalendarDate, today: CalendarDate): Problem | undefined {
  if (paidOn > today)
    return invalid('paidOn', `Must not be after today, ${today}. Record a post-dated cheque on its day`);
  if (paidOn < addMonths(today, -12 * YEARS_BACK_MAX))
    return invalid('paidOn', `${paidOn} is more than ${YEARS_BACK_MAX} years ago`);
  if ((plan.offlinePayments?.length ?? 0) < OFFLINE_PAYMENTS_MAX) return undefined;
  const limit = `A plan has at most ${OFFLINE_PAYMENTS_MAX} offline payments, reversed ones included`;
  return invalid('', limit, 'too_many_offline_payments');
}

/** Exactly this instalment, or nothing. */
export function payInstalmentOffline(id: string, details: Details): Edit {
  return (plan, now, today) =>
    recordingProblem(plan, details.paidOn ?? today, today) ?? close(id, details)(plan, now, today);
}

/** Any amount, over the oldest instalments. */
export function payOffline({ amount, ...details }: Details & { amount: number }): Edit {
  return (plan, _now, today) => {
    const { paidOn = today } = details;
    const problem = endedProblem(plan) ?? recordingProblem(plan, paidOn, today);
    if (problem) return problem;
    const open = sumAmounts(plan.instalments.filter(isOpen));
    if (amount > open) {
      const message = `Only ${formatMoney(open, plan.currency)} is left to pay. Record that, or first add an instalment for the rest`;
      return invalid('amount', message, 'offline_payment_too_large');
    }
    const offline = { ...details, amount, paidOn, number: (plan.offlinePayments?.length ?? 0) + 1 };
    const steps = stepsToPay(plan, offline, amount);
    const full = `This would split an instalment, and the plan has ${INSTALMENTS_MAX} already. Pay whole ones`;
    return steps ? { type: 'offline_payment', steps, offline } : invalid('amount', full, 'too_many_instalments');
  };
}

function owedAgain(plan: Plan, instalment: Instalment, today: CalendarDate): Instalment {
  const { closing, paidOn, partOf, ...kept } = instalment;
  // The card paid it as well.
  if (instalment.status === 'paid') return { ...kept, paidOn };
  if (plan.stage === 'canceled') return closed(kept, { reason: 'plan_canceled' }, today);
  if (isErased(plan)) return closed(kept, { reason: 'written_off' }, today);
  return { ...(plan.schedule ? heldAgain(kept) : kept), status: 'scheduled', reopened: true };
}

/** It needs no gateway: what it reopens is held until the payer has been told. Nothing if it is reversed already. */
export function reversed(
  plan: Plan,
  id: string,
  note: string | undefined,
  today: CalendarDate,
): Plan | Problem | undefined {
  const payments = plan.offlinePayments ?? [];
  const payment = payments.find(({ number }) => offlineIdOf(plan.id, number) === id);
  if (payment === undefined) return notFound('offline payment');
  if (payment.reversal) return undefined;
  if (plan.change?.type === 'offline_payment')
    return wrongState(
      'An offline payment is still being applied. Wait until `pendingChange` is null.',
      'change_in_progress',
    );
  const reversal = { on: today, note: isErased(plan) ? undefined : note };
  return instalmentsPaidBy(plan, payment.number).reduce(
    (next, instalment) => withInstalment(next, owedAgain(plan, instalment, today)),
    { ...plan, offlinePayments: payments.with(payment.number - 1, { ...payment, reversal }) } as Plan,
  );
}
