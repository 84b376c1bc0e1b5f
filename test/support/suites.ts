import { BaseSequencer } from 'vitest/node';

const pathsOf = (names: string[]) => names.map((name) => `test/${name}.test.ts`);

/** `npm run test:long` runs these, and `npm test` leaves them out. The slowest come first, or one core would end idle. */
export const LONG_FILES = pathsOf([
  // Campaigns, and stories that last for weeks.
  'simulation/simulation',
  'e2e/kill',
  'e2e/season',
  'plans/no-surprise',
  'bench/bench',
  'catalog/openapi/samples/samples',
  'events/log/log',
  'plans/edits',
  'plans/stopped-cards',
  'plans/follow-ups/one-a-day',
  'books/reconciliation/reconciliation',
  'books/deposits/deposits',
  'sandbox/season',
  'simulation/restores',
  'simulation/offline',
  // Journeys in a browser.
  'e2e/console/journeys',
  'e2e/console/season-tasks',
  'e2e/three-d-secure',
  'e2e/browser',
  'payers/pages/payer-page',
  'payers/pages/three-d-secure',
  'e2e/console/books',
  'e2e/console/overdue',
  'e2e/console/imports',
  'e2e/console/mail',
  'e2e/spreedly-browser',
  'sandbox/simulators/spreedly-browser',
  // Those that wait for CDK's bundling or for a broker.
  'infra/bundles',
  'events/kafka/kafka',
  'infra/stack',
  'cli/doctor',
  'events/kafka/both-ways',
  'events/kafka/construct',
  'events/kafka/connections',
  'infra/roles',
  'infra/capacity',
  'infra/upgrade',
]);

function rankOf({ moduleId }) {
  const rank = LONG_FILES.findIndex((path) => moduleId.endsWith(`/${path}`));
  return rank < 0 ? LONG_FILES.length : rank;
}

/** Vitest orders files by their last run, which a fresh clone does not have. */
export class SlowFirst extends BaseSequencer {
  override async sort(files) {
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b));
  }
}
