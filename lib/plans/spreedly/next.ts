// Works through a plan's change, which needs no gateway, and names the one charge to make next.
import { addDays, instantAt } from '#lib/base/core/calendar.js';
import { deriveId } from '#lib/base/core/ids.js';
import { earliest, HOUR, MINUTE, SECOND } from '#lib/base/core/time.js';
import { cappedUntil } from '../caps.js';
import { mayRetryUnattended } from '../follow-ups/rules.js';
import { COLLECT_WITHIN_MS, settledFirst } from '../settled-first.js';
import { type Instalment, inDueOrder, isOpen, numbered, type Plan, type PlanChange, statusOf } from '../state.js';
import { changeFailed, closed, stepDone, withInstalment, withStage } from '../transitions.js';
import type { Charging } from './link.js';
import { withDecline, withNewCard } from './outcomes.js';
import { chargesOf, isInDoubt, type Moment, withCharges } from './state.js';

/** In the merchant's time, when no clock change falls and a decline is known by the morning's mail. */
const CHARGE_HOUR = 4;
const QUIET_MS = HOUR;

function charged(plan: Plan, instalment: Instalment, cause: Pick<Charging, 'at' | 'changeId' | 'byPayer'>): Plan {
  const count = chargesOf(plan).count + 1;
  const charging = { ...cause, number: instalment.number, paymentId: deriveId('pay', plan.id, String(count)) };
  return withInstalment(withCharges(plan, { count, charging }), { ...instalment, status: 'processing' });
}

function collected(
  plan: Plan,
  change: PlanChange,
  instalment: Instalment,
  moment: Moment,
  byPayer: boolean,
): Plan | undefined {
  const { now } = moment;
  const { charging, outage, barred } = chargesOf(plan);
  const { arrears, number } = instalment;
  if (now - change.at > COLLECT_WITHIN_MS) return changeFailed(plan, 'not_received');
  if (change.type === 'retry') {
    const isHeldBack = charging !== undefined || isInDoubt(plan, number) || now < (outage?.until ?? 0);
    if (isHeldBack || !(arrears && mayRetryUnattended(arrears) && plan.stage === 'running')) return stepDone(plan);
  }
  if (charging !== undefined) return undefined;
  if (barred) return changeFailed(arrears ? withDecline(plan, instalment, barred, moment) : plan, 'declined', barred);
  return charged(plan, instalment, { at: now, changeId: change.id, byPayer: byPayer || undefined });
}

/** Undefined if the step has to wait for a charge. */
function afterStep(plan: Plan, change: PlanChange, moment: Moment, byPayer: boolean): Plan | undefined {
  const [step] = change.steps;
  if (step === undefined) return stepDone(plan);
  if (step.do === 'stage' || step.do === 'card' || step.do === 'add') {
    if (plan.stage === 'canceled') return changeFailed(plan, 'wrong_state');
    if (step.do === 'stage') return stepDone(withStage(plan, step.stage, moment.today));
    if (step.do === 'card') return stepDone(withNewCard(plan, step.card, moment));
    return stepDone(
      withInstalment(plan, { number: step.number, dueOn: step.dueOn, amount: step.amount, status: 'scheduled' }),
    );
  }
  const instalment = numbered(plan, step.number);
  if (step.do === 'collect' && instalment?.status === 'processing') return undefined;
  if (instalment === undefined || !isOpen(instalment)) return settledFirst(plan, change, step, instalment);
  if (step.do === 'collect') return collected(plan, change, instalment, moment, byPayer);
  if (step.do === 'close') return stepDone(withInstalment(plan, closed(instalment, step.closing, moment.today)));
  const { dueOn, amount } = step;
  return stepDone(withInstalment(plan, { ...instalment, dueOn, amount, status: 'scheduled', arrears: undefined }));
}

/** As with a gateway's own schedule, a declined instalment holds back those after it. */
function nextScheduled(plan: Plan, { today, timeZone }: Moment): { instalment: Instalment; at: number } | undefined {
  const { charging, quietUntil = 0, outage, caughtUpOn } = chargesOf(plan);
  if (statusOf(plan) !== 'active' || charging !== undefined) return undefined;
  // Plans that are due on the same day spread over an hour.
  const offsetMs = (Number.parseInt(plan.id.slice(-4), 16) % 60) * MINUTE;
  const notBefore = Math.max(quietUntil, outage?.until ?? 0, cappedUntil(plan.cardDeclines));
  const waiting = plan.instalments.filter(({ status, number }) => status === 'scheduled' && !isInDoubt(plan, number));
  const timed = inDueOrder(waiting).map((instalment) => {
    const on = instalment.dueOn < today && caughtUpOn === today ? addDays(today, 1) : instalment.dueOn;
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

export function advanced(before: Plan, moment: Moment, byPayer: boolean): Plan {
  let plan = before;
  while (plan.change) {
    const next = afterStep(plan, plan.change, moment, byPayer);
    if (next === undefined) break;
    plan = withCharges(next, { quietUntil: moment.now + QUIET_MS });
  }
  const due = plan.change ? undefined : nextScheduled(plan, moment);
  if (due === undefined || due.at > moment.now) return withTimer(plan, moment);
  const { barred } = chargesOf(plan);
  return withTimer(
    barred ? withDecline(plan, due.instalment, barred, moment) : charged(plan, due.instalment, { at: moment.now }),
    moment,
  );
}
