import { BaseSequencer } from 'vitest/node';

const pathsOf = (names: string[]) => names.map((name) => `test/${name}.test.ts`);

/** `npm run test:long` runs these, and `npm test` leaves them out. */
export const LONG_FILES = pathsOf([
  // Campaigns, and stories that last for weeks.
  'simulation/simulation',
  'e2e/kill',
  'e2e/season',
  'bench/bench',
  'plans/no-surprise',
  'catalog/openapi/samples/samples',
  // Long journeys in a browser.
  'e2e/console/journeys',
  'e2e/console/season-tasks',
  'e2e/three-d-secure',
  'e2e/browser',
  'payers/pages/payer-page',
  'payers/pages/three-d-secure',
  // Those that wait for CDK's bundling or for a broker.
  'infra/stack',
  'infra/bundles',
  'infra/roles',
  'infra/capacity',
  'infra/upgrade',
  'events/kafka/construct',
  'events/kafka/kafka',
  'events/kafka/both-ways',
  'events/kafka/connections',
  'cli/doctor',
  // Smaller campaigns.
  'simulation/restores',
  'simulation/offline',
]);

/** Slowest first. Left to the end, one of these would keep one core busy while the other had nothing to do. */
const SLOW_FILES = [
  ...LONG_FILES,
  ...pathsOf([
    'events/log/log',
    'plans/follow-ups/one-a-day',
    'plans/stopped-cards',
    'plans/edits',
    'books/reconciliation/reconciliation',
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
