// What every engine does with a step that comes too late.

import { MINUTE } from '#lib/base/core/time.js';
import { spreadAgain } from './discounts/apply.js';
import { movedOn } from './offline/apply.js';
import type { Instalment, Plan, PlanChange, Step } from './state.js';
import { changeFailed, stepDone } from './transitions.js';

/** Whoever asked for a charge must not be surprised by it hours later. */
const COLLECT_WITHIN_MS = 15 * MINUTE;

/** A change that charges many instalments goes on for as long as it makes headway. */
export const isTooLateToCollect = ({ at, advancedAt = at }: PlanChange, now: number): boolean =>
  now - advancedAt > COLLECT_WITHIN_MS;

/** These go on with the other instalments when one has been settled meanwhile. */
const SWEEPING: PlanChange['type'][] = ['postpone', 'resume', 'pay_off', 'retry'];

/** The step's instalment is no longer open. That is fine if it ended as the step wanted. */
export function settledFirst<P extends Plan>(
  plan: P,
  change: PlanChange,
  step: Extract<Step, { do: 'set' | 'close' | 'collect' }>,
  instalment: Instalment | undefined,
): P {
  if (change.offline) {
    const isLowered = step.do === 'set' && instalment?.status !== 'removed' && instalment?.amount === step.amount;
    const isClosed = step.do === 'close' && instalment?.status === 'paid_offline';
    return isLowered || isClosed ? stepDone(plan) : (movedOn(plan) ?? changeFailed(plan, 'instalment_settled'));
  }
  if (change.discount) {
    const isTaken =
      step.do === 'set'
        ? instalment?.status !== 'removed' && instalment?.amount === step.amount
        : instalment?.status === 'removed';
    return isTaken ? stepDone(plan) : (spreadAgain(plan) ?? changeFailed(plan, 'instalment_settled'));
  }
  const wanted = step.do === 'close' ? ('method' in step.closing ? 'paid_offline' : 'removed') : 'paid';
  const isMet = step.do !== 'set' && instalment?.status === wanted;
  return isMet || SWEEPING.includes(change.type) ? stepDone(plan) : changeFailed(plan, 'instalment_settled');
}
