import { BaseSequencer } from 'vitest/node';

/** Slowest first. Left to the end, one of these would keep one core busy while the other had nothing to do. */
const SLOW_FILES = [
  'package/package',
  'bench/bench',
  'e2e/kill',
  'e2e/season',
  'simulation/simulation',
  'plans/no-surprise',
  'e2e/console/journeys',
  'e2e/console/season-tasks',
  'catalog/openapi/samples/samples',
  'events/log/log',
  'plans/follow-ups/follow-ups',
  'events/kafka/construct',
  'infra/bundles',
  'infra/stack',
  'infra/roles',
  'sandbox/season',
];

function rankOf({ moduleId }) {
  const rank = SLOW_FILES.findIndex((name) => moduleId.endsWith(`/test/${name}.test.ts`));
  return rank < 0 ? SLOW_FILES.length : rank;
}

/** Vitest orders files by their last run, which a fresh clone does not have. */
export class SlowFirst extends BaseSequencer {
  override async sort(files) {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
