import { BaseSequencer } from 'vitest/node';

const pathsOf = (names: string[]) => names.map((name) => `test/${name}.test.ts`);

/** `npm run test:campaigns` runs these, and `npm test` leaves them out. */
export const CAMPAIGNS = pathsOf([
  'simulation/simulation',
  'e2e/kill',
  'e2e/season',
  'bench/bench',
  'simulation/restores',
  'simulation/offline',
]);

/** Slowest first. Left to the end, one of these would keep one core busy while the other had nothing to do. */
const SLOW_FILES = [
  ...CAMPAIGNS,
  ...pathsOf([
    'plans/no-surprise',
    'catalog/openapi/samples/samples',
    'e2e/console/journeys',
    'events/log/log',
    'infra/bundles',
    'events/kafka/construct',
    'e2e/three-d-secure',
    'e2e/browser',
    'plans/stopped-cards',
    'events/kafka/kafka',
    'payers/families/families',
    'plans/edits',
    'books/reconciliation/reconciliation',
    'e2e/console/season-tasks',
    'cli/doctor',
  ]),
];

function rankOf({ moduleId }) {
  const rank = SLOW_FILES.findIndex((path) => moduleId.endsWith(`/${path}`));
  return rank < 0 ? SLOW_FILES.length : rank;
}

/** Vitest orders files by their last run, which a fresh clone does not have. */
export class SlowFirst extends BaseSequencer {
  override async sort(files) {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
