// What a plan's engine may do between a restore and its release. Its timer does nothing at all.
import { isHolding, latestRestore, type Restore } from '#lib/base/records/restore.js';
import type { PlanEngine } from './engine.js';
import type { Plan } from './state.js';

/** The backup caught it halfway through something that may have been finished, or undone, since. */
export function wasInterrupted({ change, schedule }: Plan, { noticedAt }: Restore): boolean {
  if (change) return change.at < noticedAt;
  if (schedule === undefined || schedule.touchedAt >= noticedAt) return false;
  return Boolean(schedule.sending ?? schedule.detour ?? schedule.keepStage) || !schedule.exists;
}

function mayDrive(plan: Plan, restore: Restore): boolean {
  if (wasInterrupted(plan, restore)) return plan.change?.type === 'cancel' && plan.provider === 'sportspay';
  // SportsPay's schedule is read before anything is sent, and it knows what has happened.
  if (plan.provider === 'sportspay') return true;
  // An edit is followed by a quiet hour, so it charges nothing.
  return plan.change?.steps.every((step) => step.do !== 'collect') === true;
}

export function mindingHold(engine: PlanEngine): PlanEngine {
  return {
    ...engine,
    async drive(ctx, merchant, record) {
      const restore = await latestRestore(ctx);
      return restore && isHolding(restore) && !mayDrive(record.state, restore)
        ? { record, result: { kind: 'checked', differences: [], reviewItemIds: [] } }
        : engine.drive(ctx, merchant, record);
    },
  };
}
