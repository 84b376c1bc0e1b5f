// What a seed is about: its stories, faults and readings. Unlike the rest of a run, this does not change with the code of Dues.
import { chooseReadings } from '#sandbox/simulators/readings.js';
import { READING_CHOICES as SPORTSPAY_CHOICES } from '#sandbox/simulators/sportspay/readings.js';
import { READING_CHOICES as SPREEDLY_CHOICES } from '#sandbox/simulators/spreedly/readings.js';
import { FAULT_NAMES, type FaultName } from './world/faults.js';
import { Random } from './world/random.js';

const PLAIN_SHARE = 0.1;

const WAYS_TO_PAY = { checkout: 4, sportspay: 3, spreedly: 2, secure: 1, wallet: 0.5, offsite: 0.5 };

const THEMES = ['deleteCard', 'fraud', 'erase', 'lastMinute', 'earlyTry', 'raise'];

const SHAPES = {
  orders: (random) => ({ orders: random.int(1, 4), plans: 0, days: 0 }),
  plan: (random) => ({ orders: 0, plans: 1, days: random.int(1, 4) }),
  season: (random) => ({ orders: 2, plans: 2, days: random.span(30, 120) }),
};

export function scenarioOf(seed: number) {
  // A stream apart from the run's own.
  const random = new Random(-seed);
  const shape = random.weighted({ orders: 55, plan: 44, season: 1 });
  // Each run takes only some faults, so that a rare one is not always masked by the rest.
  const share = random.chance(PLAIN_SHARE) ? 0 : random.pick([0.2, 0.5, 0.5, 1]);
  const faults: FaultName[] = FAULT_NAMES.filter(() => random.chance(share));
  return {
    seed,
    shape,
    ...SHAPES[shape](random),
    faults,
    intensity: random.pick([0.5, 1, 1, 2, 3]),
    /** Some runs pay every order in one way, which brings more of its races together. */
    ways: random.chance(0.3) ? { [random.weighted(WAYS_TO_PAY)]: 1 } : WAYS_TO_PAY,
    /** A second club has the same payers' addresses, and must be none the worse for what the first does. */
    clubs: shape !== 'season' && random.chance(0.06) ? 2 : 1,
    /** In some runs one thing happens to a plan far more often than the rest. */
    theme: random.chance(0.3) ? random.pick(THEMES) : undefined,
  };
}
export type Scenario = ReturnType<typeof scenarioOf>;

/** A value for every switch of both simulators. Apart from the rest, since most searches for a seed do not need it. */
export function readingsOf(seed: number) {
  const random = new Random(~seed ^ 0x40000000);
  const drawn = (choices) => chooseReadings(choices, (values) => random.pick(values));
  return { sportspay: drawn(SPORTSPAY_CHOICES), spreedly: drawn(SPREEDLY_CHOICES) };
}

/**
 * What `dues verify-gateway` would have to tell Dues. It gets none for a layout that it should read by itself. One operator
 * in four skips the questions that need a browser.
 */
export function dialectFor(readings, seed: number) {
  const { queryFieldNames, queryTypes, queryOutcome, queryOutcomeFilter, queryShowsUncaptured } = readings;
  const needsOutcome = queryOutcome === 'number' && queryOutcomeFilter === 'ignored';
  const names = {
    type: 'OPERATION',
    reference: 'MERCHTXN',
    invoice: 'BILL',
    amount: 'VALUE',
    authorization: 'ISSUERCODE',
    last4: 'PAN',
    date: 'POSTED',
    time: 'CLOCK',
  };
  return {
    fields: { ...(queryFieldNames === 'unguessable' && names), ...(needsOutcome && { outcome: 'DISPOSITION' }) },
    ...(seed % 4 !== 0 && { listsReversed: queryShowsUncaptured }),
    ...(queryTypes === 'numbers' && { types: { S: '10', P: '21', C: '22', V: '30', R: '40' } }),
    ...(needsOutcome && { outcomes: { approved: '1', declined: '2' } }),
  };
}
