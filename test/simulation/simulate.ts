// One run: stories under faults, then calm, then the checks.

import { DAY, HOUR, MINUTE } from '#lib/base/core/time.js';
import { wholeList } from '#test/support/paging.js';
import { ledgerOf, readEnding } from './checks/ending.js';
import { CHECKS } from './checks/index.js';
import { textOf } from './checks/money.js';
import { figuresOf } from './figures.js';
import { CARDS, Club } from './stories/club.js';
import { orderStory } from './stories/orders.js';
import { sourceOf } from './stories/payer.js';
import { planStory } from './stories/plans.js';
import { several } from './stories/several.js';
import { add } from './summary.js';
import { Runaway } from './world/scheduler.js';
import { World } from './world/world.js';

const CALM_MIN_MS = 2 * DAY;
/** Long enough to hold a daily reconciliation that began after the books last changed. */
const QUIET_MS = 27 * HOUR;
/** Missed instalments are made up one a day, and a plan has far fewer than this. */
const CALM_MAX_MS = 60 * DAY;

async function tellStories(club: Club) {
  const { random, scenario } = club.world;
  let number = 0;
  const { orders, plans, days } = scenario;
  await Promise.all([
    several(club, orders, random.pick([MINUTE, HOUR]), () => orderStory(club, (number += 1))),
    several(club, plans, HOUR, () => planStory(club, (number += 1), days)),
  ]);
}

/** A charge whose notice did not leave is put off until staff have told the payer. Says whether any was. */
async function tellPayers(clubs: Club[]) {
  let isAny = false;
  for (const club of clubs) {
    const items = await wholeList(club, '/review-items');
    for (const { id } of items.filter(({ type, status }) => type === 'payer_not_told' && status === 'open')) {
      await club.must('POST', `/review-items/${id}/resolve`, { note: 'Told by phone.' });
      isAny = true;
    }
  }
  return isAny;
}

export async function calmDown({ gateways, scheduler, table, trace }: World, clubs: Club[]) {
  trace?.('run', 'The faults stop');
  await scheduler.sleep(CALM_MIN_MS - QUIET_MS);
  // A schedule that has just been restarted has yet to meet a nightly run.
  const books = () =>
    JSON.stringify(clubs.map((club) => [ledgerOf(club), gateways.sportspay.schedules(club.terminalId)]));
  const endsBy = scheduler.now + CALM_MAX_MS;
  for (let before; before !== books(); ) {
    if (scheduler.now > endsBy) throw new Runaway("The gateways' books never came to rest");
    // Long enough for the longest notice that a club here gives.
    if (await tellPayers(clubs)) await scheduler.sleep(3 * QUIET_MS);
    before = books();
    await scheduler.sleep(QUIET_MS);
  }
  // The checks take a moment, in which no timer should change what they are reading.
  const isBusy = ({ wakeAt }) => Math.abs(wakeAt - scheduler.now) < 2 * MINUTE;
  for (let waits = 0; waits < 10 && table.scan().some(isBusy); waits += 1) await scheduler.sleep(7 * MINUTE);
}

/** Most deployments have taken a payment before, on which a query can be tried. One run in ten is a first day. */
async function giveHistory(world: World) {
  if (world.scenario.seed % 10 === 0) return;
  const neighbour = new Club(world, 9);
  await neighbour.open();
  const [customer, source] = [{ email: 'earlier@example.com' }, sourceOf(neighbour, 'sportspay', CARDS.good)];
  await neighbour.call('POST', '/payments', { amount: 1_000, customer, source, saveCard: false });
}

async function play(world: World) {
  const { faults, gateways, scheduler, trace } = world;
  const startedAt = scheduler.now;
  trace?.('run', `Faults: ${world.scenario.faults.join(' ') || 'none'}`);
  trace?.('run', `SportsPay: ${JSON.stringify(gateways.sportspay.readings)}`);
  trace?.('run', `Spreedly: ${JSON.stringify(gateways.spreedly.readings)}`);
  const clubs = Array.from({ length: world.scenario.clubs }, (_, i) => new Club(world, i + 1));
  await giveHistory(world);
  for (const club of clubs) await club.open();
  faults.isOn = true;
  await Promise.all(clubs.map(tellStories));
  await faults.stop();
  await calmDown(world, clubs);

  const figures = { days: (scheduler.now - startedAt) / DAY };
  for (const club of clubs) {
    const ending = await readEnding(club, ledgerOf(club), (check, message) => world.fail(check, message));
    for (const line of ending.ledger) trace?.('books', textOf(line));
    for (const { status, type, summary } of ending.reviews) trace?.('review', `${status} ${type}: ${summary}`);
    for (const check of CHECKS) check(ending);
    add(figures, figuresOf(ending));
  }
  return { ...figures, runsInReview: Math.min(1, figures.runsInReview) };
}

/** `print` gets the trace, line by line. */
export async function simulate(seed: number, print?: (line: string) => void) {
  const world = new World(seed, print);
  const figures = await world.scheduler.run(play(world)).catch((error) => {
    world.fail(error instanceof Runaway ? 'stuck' : 'errors', error instanceof Runaway ? error.message : error.stack);
  });
  const { violations, faults, counts, scheduler } = world;
  const kind = faults.isPlain ? 'plainRuns' : 'faultyRuns';
  return {
    seed,
    violations,
    figures: { [kind]: 1, steps: scheduler.steps, ...counts, ...figures, faults: faults.counts },
  };
}
