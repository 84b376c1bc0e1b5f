import { type Plan } from '../state.js';
import type { Notice } from './state.js';

/** Notices of one type that wait together go as one mail. */
export function withNotice(plan: Plan, notice: Notice): Plan {
  const { notices = [] } = plan.followUp;
  const waiting = notices.find(({ type }) => type === notice.type);
  const numbers = [...new Set([...(waiting?.numbers ?? []), ...notice.numbers])];
  const merged = { ...notice, numbers, awaited: notice.awaited ?? waiting?.awaited };
  return {
    ...plan,
    followUp: { ...plan.followUp, notices: [...notices.filter((other) => other !== waiting), merged] },
  };
}
