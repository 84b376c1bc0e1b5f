// Whether a plan may be changed as asked, and in which steps. Nothing here changes anything.

import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import { formatMoney } from '#lib/base/core/money.js';
import { invalid, notFound, Problem, tooMany, wrongState } from '#lib/base/core/problem.js';
import { instant } from '#lib/base/core/time.js';
import { cappedUntil } from '#lib/cards/standing/caps.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { DAYS_BACK_MAX, RESTORE_DAYS_LATE_MAX } from '#lib/gateways/sportspay/schedules.js';
import { cardStopOf, isErased } from './charging-rule.js';
import {
  type Closing,
  INSTALMENTS_MAX,
  type Instalment,
  inDueOrder,
  instalmentWithId,
  isOpen,
  type Plan,
  type PlanChange,
  type Step,
  statusOf,
  totalOf,
} from './state.js';

export type Proposal = Pick<PlanChange, 'type' | 'steps' | 'raisesTotal' | 'offline' | 'discount' | 'sealedOptions'>;
/** `today` is the club's. */
export type Edit = (plan: Plan, now: number, today: CalendarDate) => Proposal | Problem;

const DAYS_AHEAD_MAX = 3_700;

export function dateProblem(path: string, dueOn: CalendarDate, now: number): Problem | undefined {
  const today = dateIn(GATEWAY_TIME_ZONE, now);
  if (dueOn < addDays(today, -DAYS_BACK_MAX)) return invalid(path, `${dueOn} is more than ${DAYS_BACK_MAX} days ago`);
  return dueOn > addDays(today, DAYS_AHEAD_MAX) ? invalid(path, `${dueOn} is more than ten years ahead`) : undefined;
}

const erased = (): Problem => wrongState("This plan's payer has been erased. Make a new plan.", 'plan_erased');

export const barredCard = (): Problem =>
  wrongState('The issuer forbids trying this card again. Attach another.', 'card_not_retryable');

export const disputedCard = (paymentId: string): Problem =>
  wrongState(
    `This card is stopped by a chargeback on ${paymentId}. Release it there, or attach another.`,
    'card_not_retryable',
  );

export const noAutopay = (): Problem =>
  wrongState(
    'This plan keeps no card. Its payer pays from their link, or you record an offline payment.',
    'autopay_off',
  );

export function endedProblem(plan: Plan): Problem | undefined {
  const status = statusOf(plan);
  return status === 'canceled' || status === 'completed' ? wrongState(`This plan is ${status}.`) : undefined;
}

export function openInstalment(plan: Plan, id: string): Instalment | Problem {
  const instalment = instalmentWithId(plan, id);
  if (instalment === undefined) return notFound('instalment');
  return isOpen(instalment) ? instalment : wrongState(`This instalment is ${instalment.status}.`, 'instalment_settled');
}

function ofInstalment(id: string, edit: (plan: Plan, instalment: Instalment, now: number) => Proposal | Problem): Edit {
  return (plan, now) => {
    const instalment = openInstalment(plan, id);
    return instalment instanceof Problem ? instalment : edit(plan, instalment, now);
  };
}

function withinAgreed(plan: Plan, rise: number, allowIncrease: boolean, proposal: Proposal): Proposal | Problem {
  const total = totalOf(plan) + rise;
  if (rise <= 0 || total <= plan.agreedTotal) return proposal;
  if (allowIncrease) return { ...proposal, raisesTotal: true };
  const [asked, agreed] = [total, plan.agreedTotal].map((amount) => formatMoney(amount, plan.currency));
  const message = `This takes the total to ${asked}, above the agreed ${agreed}. If the payer agrees, send allowIncrease: true`;
  return invalid('amount', message, 'total_increase_not_allowed');
}

export function add({ dueOn, amount, allowIncrease }: { dueOn: string; amount: number; allowIncrease: boolean }): Edit {
  return (plan, now) => {
    if (plan.stage === 'canceled') return wrongState('This plan is canceled.');
    if (isErased(plan)) return erased();
    if (plan.instalments.length >= INSTALMENTS_MAX)
      return invalid(
        '',
        `A plan has at most ${INSTALMENTS_MAX} instalments, removed ones included`,
        'too_many_instalments',
      );
    const steps: Step[] = [{ do: 'add', number: plan.lastNumber + 1, dueOn, amount }];
    return dateProblem('dueOn', dueOn, now) ?? withinAgreed(plan, amount, allowIncrease, { type: 'add', steps });
  };
}

export function set(id: string, wanted: { dueOn?: string; amount?: number; allowIncrease: boolean }): Edit {
  return ofInstalment(id, (plan, instalment, now) => {
    const { dueOn = instalment.dueOn, amount = instalment.amount, allowIncrease } = wanted;
    const steps: Step[] = [{ do: 'set', number: instalment.number, dueOn, amount }];
    const problem = dueOn === instalment.dueOn ? undefined : dateProblem('dueOn', dueOn, now);
    return problem ?? withinAgreed(plan, amount - instalment.amount, allowIncrease, { type: 'update', steps });
  });
}

export function close(id: string, closing: Closing): Edit {
  const type = 'method' in closing ? 'offline_payment' : 'remove';
  const edit = ofInstalment(id, (_plan, { number }) => ({ type, steps: [{ do: 'close', number, closing }] }));
  return (plan, now, today) =>
    type === 'remove' && instalmentWithId(plan, id)?.status === 'removed'
      ? { type, steps: [] }
      : edit(plan, now, today);
}

export function postpone(days: number, from: CalendarDate | undefined): Edit {
  return (plan, now) => {
    const moved = inDueOrder(plan.instalments).filter(
      ({ status, dueOn }) => status === 'scheduled' && dueOn >= (from ?? dueOn),
    );
    const steps = moved.map(({ number, dueOn, amount }) => ({
      do: 'set' as const,
      number,
      amount,
      dueOn: addDays(dueOn, days),
    }));
    const last = steps.at(-1)?.dueOn ?? '';
    const isAhead = last > dateIn(GATEWAY_TIME_ZONE, now);
    return endedProblem(plan) ?? (isAhead ? dateProblem('days', last, now) : undefined) ?? { type: 'postpone', steps };
  };
}

export const attach =
  (steps: Step[]): Edit =>
  (plan) =>
    endedProblem(plan) ?? (plan.autopay === false ? noAutopay() : { type: 'card', steps });

export const pause: Edit = (plan) => endedProblem(plan) ?? { type: 'pause', steps: [{ do: 'stage', stage: 'paused' }] };

export const resume: Edit = (plan, _now, today) => {
  if (statusOf(plan) !== 'paused') return endedProblem(plan) ?? { type: 'resume', steps: [] };
  // A day short of SportsPay's limit, whose calendar can be ahead of the club's.
  const tooLate = addDays(today, -RESTORE_DAYS_LATE_MAX);
  const redated = inDueOrder(plan.instalments)
    .filter(({ status, dueOn }) => status === 'scheduled' && dueOn <= tooLate)
    .map(({ number, amount }): Step => ({ do: 'set', number, amount, dueOn: today }));
  return { type: 'resume', steps: [...redated, { do: 'stage', stage: 'running' }] };
};

export const cancel: Edit = (plan) => {
  if (plan.stage === 'canceled') return { type: 'cancel', steps: [] };
  return endedProblem(plan) ?? { type: 'cancel', steps: [{ do: 'stage', stage: 'canceled' }] };
};

function chargeProblem(plan: Plan, now: number): Problem | undefined {
  const stop = cardStopOf(plan);
  if (stop === 'erased') return erased();
  if (plan.autopay === false) return noAutopay();
  if (plan.card?.unusable?.paymentId) return disputedCard(plan.card.unusable.paymentId);
  if (stop === 'card_unusable' && plan.card?.unusable?.reason !== 'deleted') return barredCard();
  if (stop) return wrongState('This plan has no card. Attach one first.', 'card_missing');
  const until = cappedUntil(plan.cardDeclines);
  if (until <= now) return undefined;
  const detail = `The card networks allow no further try of this card before ${instant(until)}. Wait, or attach another.`;
  return tooMany('too_many_declines', detail, until - now);
}

export function collect(id: string): Edit {
  return ofInstalment(
    id,
    (plan, { number }, now) => chargeProblem(plan, now) ?? { type: 'collect', steps: [{ do: 'collect', number }] },
  );
}

/** Charges these instalments in turn, or with none named all that are open. */
export function payTogether(numbers?: number[]): Edit {
  return (plan, now) => {
    const open = plan.instalments.filter((one) => isOpen(one) && (numbers?.includes(one.number) ?? true));
    const steps = inDueOrder(open).map(({ number }): Step => ({ do: 'collect', number }));
    return endedProblem(plan) ?? chargeProblem(plan, now) ?? { type: 'pay_off', steps };
  };
}

export const payOff: Edit = payTogether();
