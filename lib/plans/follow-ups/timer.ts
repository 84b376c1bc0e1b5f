import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { dateIn } from '#lib/base/core/calendar.js';
import { earliest } from '#lib/base/core/time.js';
import { type Plan } from '../state.js';
import { withChangeNotices } from './change-notices.js';
import { nextDaytime } from './daytime.js';
import { noticeDueAt } from './one-a-day.js';
import { nextStepOf, stepDueAt } from './rules.js';
import { timedNotices } from './timed-notices.js';

/** What may be done at night, and beside a change that is on its way. */
function urgentAt({ followUp: { notices = [], telling }, change }: Plan): number | undefined {
  const times = notices.map(({ urgent, at }) => (urgent && (!change || change.announced) ? at : undefined));
  return earliest(telling?.isOver ? undefined : telling?.checkAt, ...times);
}

/** The end of a change sets the timer again. */
function ordinaryAt(plan: Plan, merchant: MerchantState, now: number): number | undefined {
  const { notices = [], nextStep, at: set } = plan.followUp;
  if (plan.change) return undefined;
  const stepAt = stepDueAt(plan, merchant);
  const all = [...notices, ...timedNotices(plan, merchant, now)];
  const dueAt = earliest(stepAt, ...all.map((notice) => noticeDueAt(plan, notice, merchant)));
  if (dueAt === undefined || dueAt > now) return dueAt;
  const isAnyHour = nextStep?.action === 'reschedule' && (stepAt ?? Infinity) <= now;
  const from = isAnyHour ? now : nextDaytime(merchant, now);
  return set !== undefined && set <= now && from === now ? set : from;
}

/** Queues the notices that a change of state calls for, and sets the timer. The same plan always gets the same. */
export function withFollowUp(before: Plan, after: Plan, merchant: MerchantState, now: number): Plan {
  const noticed = withChangeNotices(before, after, merchant, now);
  const { upgraded, ...followUp } = noticed.followUp;
  const chasedOn = upgraded ? dateIn(merchant.timeZone, now) : followUp.chasedOn;
  const plan = { ...noticed, followUp: { ...followUp, chasedOn, nextStep: nextStepOf(noticed, merchant) } };
  return { ...plan, followUp: { ...plan.followUp, at: earliest(urgentAt(plan), ordinaryAt(plan, merchant, now)) } };
}
