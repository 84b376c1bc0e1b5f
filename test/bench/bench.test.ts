// Keeps the benchmark runnable. It asserts counts, and never a time.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { beforeAll, describe, expect, it } from 'vitest';
import { writeUnits } from './cost/meter.js';
import { measure as cost } from './rows/cost.js';
import { measure as log } from './rows/log.js';
import { measure as scale } from './rows/scale.js';
import { alternate, spread, tail, times } from './stats.js';

const bench = (...flags) => promisify(execFile)(process.execPath, ['scripts/run.mjs', 'test/bench/main.ts', ...flags]);

describe('npm run bench', () => {
  // One run for all, so that each bundle is built once.
  const ROWS = 'background,latency,cold,webhook,reconcile,rush,memory,payments';
  let lines;
  const row = (name: string) => lines.find((line) => line.row === name);
  beforeAll(async () => {
    lines = (await bench('--small', '--json', '--only', ROWS)).stdout.trim().split('\n').map(JSON.parse);
  }, 600_000);

  it('ends the payments row with its ratio, having made one request fewer than the rival', () => {
    expect(lines.at(-1)).toEqual({ ratio: row('payments').ratio.median });
    expect(lines.at(-1).ratio).toBeGreaterThan(0);
    expect(row('background').met).toBe(true);
    // A process reads what it caches, such as the servers' health, every few seconds and not for each payment.
    const { api, powertools } = row('background').requestsPerPayment;
    const GetItem = expect.closeTo(0, 0);
    expect({ GetItem: 0, ...api }).toEqual({ GetItem, PutItem: 2, SendMessage: 1 });
    expect({ GetItem: 0, ...powertools }).toEqual({ GetItem, PutItem: 2, UpdateItem: 1, SendMessage: 1 });
  });

  it('runs the rows that load the deployed bundles', () => {
    expect(row('cold').paymentMs.dues.median).toBeGreaterThan(0);
    expect(row('webhook').hops).toBe(2);
    expect(Object.keys(row('reconcile').seconds)).toEqual(['2', '20']);
    expect(row('rush')).toMatchObject({ errors: 0, missedAcks: 0 });
    expect(row('rush').mostWritesToOneItem).toBeGreaterThanOrEqual(4);
    expect(row('memory').peakMb.api).toBeGreaterThan(0);
  });

  it('names a row that it does not have', async () => {
    await expect(bench('--only', 'payment')).rejects.toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no row "payment"'),
    });
  });
});

describe('the rows that need no process of their own', () => {
  const small = { small: true };

  it('find the cost within its bounds', async () => {
    const { payment, paymentUnbatched, checkout } = await cost(small);
    expect(payment.counts).toMatchObject({ events: 1, httpRequests: 1 });
    expect(checkout.counts).toMatchObject({ events: 4, gatewayCalls: 3 });
    expect(checkout.dollarsPerMillion.total).toBeLessThan(45);
    expect(payment.dollarsPerMillion.total).toBeLessThan(20);
    // A payment that comes alone bears a whole batch of the journal, and so misses the target of $25.
    expect(paymentUnbatched.dollarsPerMillion.total).toBeLessThan(30);
  }, 300_000);

  it('find the reads within their target, and fill a log', async () => {
    expect((await scale(small)).met).toBe(true);
    // A card, a pointer and a release.
    expect((await log(small)).writesPerPayment).toBeGreaterThanOrEqual(3);
  }, 300_000);
});

describe('its arithmetic', () => {
  it('gives medians, spread and tails', () => {
    expect(spread([3, 10, 1])).toEqual({ median: 3, min: 1, max: 10 });
    expect(tail(times(200, (i) => i + 1))).toEqual({ p50: 100, p99: 198, max: 200 });
  });

  it('reverses the order of every other round', async () => {
    let turn = 0;
    const next = async () => (turn += 1);
    expect(await alternate(3, { a: next, b: next })).toEqual({ a: [1, 4, 5], b: [2, 3, 6] });
  });

  it('counts write units as DynamoDB does', () => {
    const small = { pk: 'a', sk: '-', format: 1, wakeShard: '0', wakeAt: 1, lane: 'work' };
    const large = { ...small, state: 'x'.repeat(2_100) };
    expect(writeUnits(undefined, small)).toBe(1 + 1);
    expect(writeUnits(small, large)).toBe(3);
    expect(writeUnits(large, { ...small, wakeAt: 2 })).toBe(3 + 2);
    expect(writeUnits(small, { ...small, lane: 'events' })).toBe(1 + 1);
    expect(writeUnits(small, undefined)).toBe(1 + 1);
    expect(writeUnits(undefined, large, false)).toBe(3);
  });
});
