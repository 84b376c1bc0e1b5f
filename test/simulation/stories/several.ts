import type { Club } from './club.js';

/** Runs `act` this many times, each after a wait of its own, so that some race and some follow. */
export function several({ world }: Club, count: number, waitMaxMs: number, act: () => Promise<unknown>) {
  const one = () => world.scheduler.sleep(world.random.span(1, waitMaxMs)).then(act);
  return Promise.all(Array.from({ length: count }, one));
}
