// Keeps the benchmark runnable. It asserts counts, and never a time.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { writeUnits } from './cost/meter.js';
import { alternate, spread, tail, times } from './stats.js';

const bench = (...flags) => promisify(execFile)(process.execPath, ['scripts/run.mjs', 'test/bench/main.ts', ...flags]);

async function linesOf(only: string) {
  const { stdout } = await bench('--small', '--json', '--only', only);
  return stdout.trim().split('\n').slice(1).map(JSON.parse);
}

describe('npm run bench', () => {
  it('ends the payments row with its ratio, having made one request fewer than the rival', async () => {
    const [background, , payments, last] = await linesOf('background,latency,payments');
    expect(last).toEqual({ ratio: payments.ratio.median });
    expect(background.met).toBe(true);
    expect(last.ratio).toBeGreaterThan(0);
    // A process reads what it caches, such as the servers' health, every few seconds and not for each payment.
    const { api, powertools } = background.requestsPerPayment;
    const GetItem = expect.closeTo(0, 0);
    expect({ GetItem: 0, ...api }).toEqual({ GetItem, PutItem: 2, SendMessage: 1 });
    expect({ GetItem: 0, ...powertools }).toEqual({ GetItem, PutItem: 2, UpdateItem: 1, SendMessage: 1 });
  }, 300_000);

  it('runs the rows that load the deployed bundles', async () => {
    const [cold, reconcile, rush, memory] = await linesOf('cold,reconcile,rush,memory');
    expect(cold.functions.api.ms).toBeGreaterThan(0);
    expect(Object.keys(reconcile.seconds)).toEqual(['2', '20']);
    expect(rush).toMatchObject({ errors: 0, missedAcks: 0 });
    expect(rush.mostWritesToOneItem).toBeGreaterThanOrEqual(4);
    expect(memory.peakMb.api).toBeGreaterThan(0);
  }, 300_000);

  it('finds the cost within its bounds, and the reads within their target', async () => {
    const [cost, scale, log] = await linesOf('cost,scale,log');
    expect(cost.payment.counts).toMatchObject({ events: 1, httpRequests: 1 });
    expect(cost.payment.dollarsPerMillion.total).toBeLessThan(25);
    // A payment that comes alone bears a whole batch of the journal, and so misses the target of $25.
    expect(cost.paymentUnbatched.dollarsPerMillion.total).toBeLessThan(34);
    expect(scale.met).toBe(true);
    // A card, a pointer and a release.
    expect(log.writesPerPayment).toBeGreaterThanOrEqual(3);
  }, 300_000);

  it('names a row that it does not have', async () => {
    await expect(bench('--only', 'payment')).rejects.toMatchObject({
      code: 2,
      stderr: expect.stringContaining('no row "payment"'),
    });
  });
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
