import { addDays, dateIn, instantAt } from '#lib/base/core/calendar.js';
import type { Timed } from '../simulators/simulator.js';

export function dailySchedule(
  now: () => number,
  { hour, timeZone }: { hour: number; timeZone: string },
  run: () => Promise<unknown>,
): Timed {
  const following = (): number => {
    const today = dateIn(timeZone, now());
    const at = instantAt(timeZone, today, hour);
    return at > now() ? at : instantAt(timeZone, addDays(today, 1), hour);
  };
  let next = following();
  return {
    nextDueAt: () => next,
    async runDue() {
      next = following();
      await run();
    },
  };
}
