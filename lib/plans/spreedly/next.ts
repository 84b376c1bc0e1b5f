// Works through a plan's change, which needs no gateway, and names the one charge to make next.

import { addDays, instantAt } from '#lib/base/core/calendar.js';
import { deriveId } from '#lib/base/core/ids.js';
import { earliest, HOUR, MINUTE, SECOND } from '#lib/base/core/time.js';
import { cappedUntil } from '#lib/cards/standing/caps.js';
import { cardStopOf, firstChargeOn, objectionTo, stopOf, waitOf } from '../charging-rule.js';
import { mayRetry } from '../follow-ups/rules.js';
import { isTooLateToCollect, settledFirst } from '../settled-first.js';
import { type Instalment, inDueOrder, isOpen, numbered, type Plan, type PlanChange, statusOf } from '../state.js';
import { changeFailed, closed, stepDone, withCard, withInstalment, withStage } from '../transitions.js';
import { withUntold } from '../untold.js';
import type { Charging } from './link.js';
import { chargesOf, isInDoubt, type Moment, withCharges } from './state.js';

/** In the merchant's time, when no clock change falls and a decline is known by the morning's mail. */
const CHARGE_HOUR = 4;
const QUIET_MS = HOUR;

function charged(
  plan: Plan,
  instalment: Instalment,
  cause: Pick<Charging, 'at' | 'changeId' | 'isRetry' | 'byPayer' | 'sealedOptions'>,
): Plan {
  const count = chargesOf(plan).count + 1;
  const charging = { ...cause, number: instalment.number, paymentId: deriveId('pay', plan.id, String(count)) };
  return withInstalment(withCharges(plan, { count, charging }), { ...instalment, status: 'processing' });
}

function collected(plan: Plan, change: PlanChange, instalment: Instalment, moment: Moment): Plan | undefined {
  const { now } = moment;
  const { charging, outage, confirmedChangeId } = chargesOf(plan);
  const isRetry = change.type === 'retry' || undefined;
  if (isTooLateToCollect(change, now)) return changeFailed(plan, 'not_received');
  if (isRetry) {
    const isHeldBack = charging !== undefined || isInDoubt(plan, instalment.number) || now < (outage?.until ?? 0);
    if (isHeldBack || !mayRetry(plan, instalment, moment)) return stepDone(plan);
  }
  if (charging !== undefined) return undefined;
  if (cardStopOf(plan)) return changeFailed(plan, 'card_unusable');
  return charged(plan, instalment, {
    at: now,
    changeId: change.id,
    isRetry,
    byPayer: (change.by === 'payer' && change.id !== confirmedChangeId) || undefined,
    sealedOptions: change.sealedOptions,
  });
}

/** The charge that is under way can no longer take this change into account. */
function outdated(plan: Plan): Plan {
  const { charging } = chargesOf(plan);
  return withCharges(plan, { charging: charging && { ...charging, outdated: true } });
}

/** Undefined if the step has to wait for a charge. */
function afterStep(plan: Plan, change: PlanChange, moment: Moment): Plan | undefined {
  const [step] = change.steps;
  if (step === undefined) return stepDone(plan);
  if (step.do === 'stage' || step.do === 'card' || step.do === 'add') {
    if (plan.stage === 'canceled') return changeFailed(plan, 'wrong_state');
    if (step.do === 'stage') return stepDone(withStage(plan, step.stage, moment.today));
    if (step.do === 'card') {
      // The payer's page says that giving a card charges what is overdue from tomorrow.
      const resting = change.type === 'card' ? withCharges(plan, { caughtUpOn: moment.today }) : plan;
      return stepDone(withCard(outdated(resting), step.card, moment.today));
    }
    return stepDone(
      withInstalment(plan, { number: step.number, dueOn: step.dueOn, amount: step.amount, status: 'scheduled' }),
    );
  }
  const instalment = numbered(plan, step.number);
  if (step.do === 'collect' && instalment?.status === 'processing') return undefined;
  if (instalment === undefined || !isOpen(instalment)) return settledFirst(plan, change, step, instalment);
  if (step.do === 'collect') return collected(plan, change, instalment, moment);
  if (step.do === 'close') return stepDone(withInstalment(plan, closed(instalment, step.closing, moment.today)));
  const { dueOn, amount } = step;
  return stepDone(withInstalment(plan, { ...instalment, dueOn, amount, status: 'scheduled', arrears: undefined }));
}

/** As with a gateway's own schedule, a declined instalment holds back those after it. */
function nextScheduled(
  plan: Plan,
  { now, today, merchant: { timeZone } }: Moment,
): { instalment: Instalment; at: number } | undefined {
  const { charging, quietUntil = 0, outage, caughtUpOn } = chargesOf(plan);
  if (stopOf(plan) || statusOf(plan) !== 'active' || charging !== undefined) return undefined;
  // Plans that are due on the same day spread over an hour.
  const offsetMs = (Number.parseInt(plan.id.slice(-4), 16) % 60) * MINUTE;
  const notBefore = Math.max(quietUntil, outage?.until ?? 0, cappedUntil(plan.cardDeclines));
  // Every other wait ends at a time that is known.
  const waiting = plan.instalments.filter(
    (one) => one.status === 'scheduled' && !isInDoubt(plan, one.number) && waitOf(plan, one, now, today) !== 'not_told',
  );
  const timed = inDueOrder(waiting).map((instalment) => {
    const from = firstChargeOn(instalment);
    const on = from < today && caughtUpOn === today ? addDays(today, 1) : from;
    return { instalment, on };
  });
  const first = timed.toSorted((a, b) => Date.parse(a.on) - Date.parse(b.on))[0];
  return (
    first && {
      instalment: first.instalment,
      at: Math.max(instantAt(timeZone, first.on, CHARGE_HOUR) + offsetMs, notBefore),
    }
  );
}

function withTimer(plan: Plan, moment: Moment): Plan {
  const { now } = moment;
  const { charging, doubts = [] } = chargesOf(plan);
  const set = plan.workAt !== undefined && plan.workAt > now ? plan.workAt : undefined;
  const pollMs = charging && Math.round(Math.min(Math.max((now - charging.at) / 4, 10 * SECOND), HOUR));
  const pollAt = pollMs === undefined ? undefined : earliest(set, now + pollMs);
  return {
    ...plan,
    workAt: earliest(pollAt, nextScheduled(plan, moment)?.at, ...doubts.map(({ checkAt }) => checkAt)),
  };
}

/** `stored` is the plan as it was before this round. */
export function advanced(stored: Plan, current: Plan, moment: Moment): Plan {
  let plan = current;
  while (plan.change) {
    const next = afterStep(plan, plan.change, moment);
    if (next === undefined) break;
    plan = withCharges(next, { quietUntil: moment.now + QUIET_MS });
  }
  plan = withUntold(stored, plan, moment.merchant, moment.now);
  const due = plan.change ? undefined : nextScheduled(plan, moment);
  if (due === undefined || due.at > moment.now || objectionTo(plan, due.instalment, moment))
    return withTimer(plan, moment);
  return withTimer(charged(plan, due.instalment, { at: moment.now }), moment);
}
