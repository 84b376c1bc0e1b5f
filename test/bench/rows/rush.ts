// Registration opens: one merchant's families all check out within a minute.
import { setPriority } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import pMap from 'p-map';
import { checkoutBody } from '../requests.js';
import { eventSource } from '../rig/event-sources.js';
import { type Rig, withRig } from '../rig/rig.js';
import { mapValues, rounded, sum, tail, times } from '../stats.js';

export const target = '2,000 checkouts in a minute, with no error, no missed Ack and no hot item on the request path';

const FULL = { checkouts: 2_000, arrivalMs: 55_000, gatewayMs: 300, plans: 2_000, backlog: 3_000, warmUp: 100 };
const SMALL = { checkouts: 3, arrivalMs: 0, gatewayMs: 1, plans: 2, backlog: 100, warmUp: 0 };

/** One instance of each, taking one batch at a time. */
const BACKGROUND = ['worker', 'acknowledger', 'publisher', 'follower', 'webhook-sender', 'reconciler'];
const BACKGROUND_NICENESS = 10;
const EVENTS_PER_CHECKOUT = 4;
const CATCH_UP_MS_MAX = 60_000;
/** A checkout's own record takes four writes, and more if it loses races. An item that all shared would take thousands. */
const WRITES_PER_ITEM_MAX = 10;

async function timed(latencies: number[], request: Promise<unknown>) {
  const start = performance.now();
  const reply = await request;
  latencies.push(performance.now() - start);
  return reply;
}

async function checkOut(rig: Rig, { path }, latencies, orderId: string) {
  const body = { ...checkoutBody(), orderId };
  const { url } = await timed(latencies.create, rig.request('POST', `${path}/checkouts`, body));
  const page = url.includes('/checkout/') ? (await rig.request('GET', url)).headers.location : url;
  const returnUrl = await rig.servers.call('pay', page);
  await timed(latencies.returnAndAck, rig.request('GET', returnUrl));
}

/** Returns a function that stops the pollers and the sweep. A batch that fails is noted in `failures`. */
function runBackground(rig: Rig, failures: string[]) {
  let running = true;
  const repeat = async (step: () => Promise<unknown>) => {
    while (running) await step().catch((error) => failures.push(error.message));
  };
  const loops = BACKGROUND.map((name) => {
    const source = eventSource(rig, name);
    return repeat(() => source.poll(true));
  });
  const sweeps = setInterval(async () => loops.push((await rig.lambda('sweeper')).invoke({})), 60_000);
  return async () => {
    running = false;
    clearInterval(sweeps);
    await Promise.all(loops);
  };
}

async function prepare(rig: Rig, { plans, backlog, warmUp }) {
  const other = await rig.club();
  const warm = (i: number) => checkOut(rig, other, { create: [], returnAndAck: [] }, `warm-up-${i}`);
  await pMap(times(warmUp, Number), warm, { concurrency: 32 });
  for (const name of ['worker', 'acknowledger']) await eventSource(rig, name).drain();

  const club = await rig.club();
  await rig.servers.call('seedPlans', club.id, plans);
  await rig.request('POST', `${club.path}/webhook-endpoints`, { url: rig.account.webhookUrl });
  const events = times(100, (i) => ({ type: 'custom.roster.changed', objectId: `team-${i}` }));
  for (let i = 0; i < backlog; i += 100) await rig.request('POST', `${club.path}/events/batch`, { events });
  for (const name of ['publisher', 'follower']) await eventSource(rig, name).drain();
  await rig.servers.call('forgetLags');
  await rig.request('POST', `${club.path}/reconciliations`);
  for (const name of ['pages', 'sweeper']) await rig.lambda(name);
  // On Lambda these would have processors of their own. Here they give way, which shows as lag.
  for (const name of BACKGROUND) setPriority((await rig.lambda(name)).pid, BACKGROUND_NICENESS);
  return club;
}

async function eventLags(rig: Rig, expected: number) {
  const ofCheckouts = (lags) => lags.filter(([type]) => /^(checkout|payment)\./.test(type)).map(([, ms]) => ms);
  const summary = (lags: number[]) => ({ ...tail(lags), notYetArrived: expected - lags.length });
  for (const end = Date.now() + CATCH_UP_MS_MAX; ; await setTimeout(1_000)) {
    const { bus, webhooks } = mapValues(await rig.servers.call('lagsMs'), ofCheckouts);
    if (Date.now() < end && Math.min(bus.length, webhooks.length) < expected) continue;
    return { eventBridge: summary(bus), webhookBehindBacklog: summary(webhooks) };
  }
}

export function measure({ bundles, small }) {
  const sizes = small ? SMALL : FULL;
  return withRig(bundles, sizes, async (rig) => {
    const club = await prepare(rig, sizes);
    const latencies = { create: [], returnAndAck: [] };
    await rig.servers.call('startTap');
    const failures = [];
    const stop = runBackground(rig, failures);
    const start = performance.now();
    const errors = [];
    const arrive = async (i: number) => {
      await setTimeout(Math.max(0, start + (i * sizes.arrivalMs) / sizes.checkouts - performance.now()));
      await checkOut(rig, club, latencies, `registration-${i}`).catch((error) => errors.push(error.message));
    };
    await Promise.all(times(sizes.checkouts, arrive));
    const seconds = rounded((performance.now() - start) / 1_000, 1);
    const { itemWrites, requests } = await rig.servers.call('endTap');
    const captured = (await rig.servers.call('ledger', club.terminalId)).filter(({ status }) => status === 'captured');
    const eventLagMs = await eventLags(rig, EVENTS_PER_CHECKOUT * (sizes.checkouts - errors.length)).finally(stop);

    const keys = Object.keys({ ...itemWrites.api, ...itemWrites.pages });
    const mostWritesToOneItem = Math.max(
      ...keys.map((key) => (itemWrites.api[key] ?? 0) + (itemWrites.pages[key] ?? 0)),
    );
    const missedAcks = sizes.checkouts - captured.length;
    const peakMb = {};
    for (const [name, started] of rig.functions) {
      const lambda = await started;
      peakMb[name] = (await lambda.call('usage')).peakMb;
      // Reported here, so that an overloaded run still gives its figures.
      failures.push(...(lambda.output.match(/"level":"ERROR".{0,250}/g) ?? []));
      lambda.output = '';
    }
    errors.push(...failures);
    return {
      met: errors.length + missedAcks === 0 && seconds <= 60 && mostWritesToOneItem <= WRITES_PER_ITEM_MAX,
      ...{ seconds, errors: errors.length, firstError: errors[0]?.slice(0, 300), missedAcks, mostWritesToOneItem },
      latencyMs: { create: tail(latencies.create), returnAndAck: tail(latencies.returnAndAck) },
      eventLagMs,
      requestsMeanwhile: Object.fromEntries(
        Object.entries(requests).map(([name, made]) => [name, sum(Object.values(made))]),
      ),
      peakMb,
    };
  });
}
