// Registration opens: one merchant's families all check out within a minute.
import assert from 'node:assert';
import { constants, setPriority } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { checkoutBody } from '../requests.js';
import { eventSource } from '../rig/event-sources.js';
import { type Rig, withRig } from '../rig/rig.js';
import { rounded, sum, tail, times } from '../stats.js';

export const target = '2,000 checkouts in a minute, with no error, no missed Ack and no hot item on the request path';

const FULL = { checkouts: 2_000, arrivalMs: 57_000, gatewayMs: 300, plans: 2_000, backlog: 3_000 };
const SMALL = { checkouts: 3, arrivalMs: 0, gatewayMs: 1, plans: 2, backlog: 100 };

/** How many batches of each queue run at once. Lambda starts with five. */
const POLLERS = { worker: 5, acknowledger: 5, publisher: 5, follower: 1, 'webhook-sender': 2, reconciler: 1 };
const EVENTS_PER_CHECKOUT = 4;
const CATCH_UP_MS_MAX = 120_000;
/** More writes to one item than a checkout's own record gets would mean that checkouts share it. */
const WRITES_PER_ITEM_MAX = 5;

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

/** Returns a function that stops the pollers and the sweep, and throws what they threw. */
function runBackground(rig: Rig) {
  let running = true;
  const repeat = async (step: () => Promise<unknown>) => {
    while (running) await step();
  };
  const loops = Object.entries(POLLERS).flatMap(([name, pollers]) => {
    const source = eventSource(rig, name);
    return times(pollers, () => repeat(() => source.poll(true)));
  });
  const sweeps = setInterval(async () => loops.push((await rig.lambda('sweeper')).invoke({})), 60_000);
  const first = Promise.allSettled(loops);
  return async () => {
    running = false;
    clearInterval(sweeps);
    await first;
    await Promise.all(loops);
  };
}

async function prepare(rig: Rig, { plans, backlog }) {
  const club = await rig.club();
  await rig.servers.call('seedPlans', club.id, plans);
  await rig.request('POST', `${club.path}/webhook-endpoints`, { url: rig.account.webhookUrl });
  const events = times(100, (i) => ({ type: 'custom.roster.changed', data: { team: i } }));
  for (let i = 0; i < backlog; i += 100) await rig.request('POST', `${club.path}/events/batch`, { events });
  await eventSource(rig, 'publisher').drain();
  await rig.request('POST', `${club.path}/reconciliations`);
  for (const name of ['pages', 'sweeper']) await rig.lambda(name);
  // On Lambda these would have processors of their own. Here they give way, which shows as lag.
  for (const name of Object.keys(POLLERS))
    setPriority((await rig.lambda(name)).pid, constants.priority.PRIORITY_BELOW_NORMAL);
  return club;
}

async function eventLags(rig: Rig, expected: number) {
  const ofCheckouts = (lags) => lags.filter(([type]) => /^(checkout|payment)\./.test(type)).map(([, ms]) => ms);
  for (const end = Date.now() + CATCH_UP_MS_MAX; Date.now() < end; await setTimeout(1_000)) {
    const { bus, webhooks } = await rig.servers.call('lagsMs');
    if (ofCheckouts(bus).length < expected || ofCheckouts(webhooks).length < expected) continue;
    return { eventBridge: tail(ofCheckouts(bus)), webhookBehindBacklog: tail(ofCheckouts(webhooks)) };
  }
  assert.fail('Some events never arrived');
}

export function measure({ bundles, small }) {
  const sizes = small ? SMALL : FULL;
  return withRig(bundles, sizes, async (rig) => {
    const club = await prepare(rig, sizes);
    const latencies = { create: [], returnAndAck: [] };
    await rig.servers.call('startTap');
    const stop = runBackground(rig);
    const start = performance.now();
    // Families arrive on a timetable, however slowly the earlier ones are served.
    const outcomes = await Promise.allSettled(
      times(sizes.checkouts, async (i) => {
        await setTimeout((i * sizes.arrivalMs) / sizes.checkouts);
        await checkOut(rig, club, latencies, `registration-${i}`);
      }),
    );
    const seconds = rounded((performance.now() - start) / 1_000, 1);
    const errors = outcomes.filter(({ status }) => status === 'rejected').map(({ reason }) => reason.message);
    const { itemWrites, requests } = await rig.servers.call('endTap');
    const captured = (await rig.servers.call('ledger', club.terminalId)).filter(({ status }) => status === 'captured');
    const eventLagMs = await eventLags(rig, EVENTS_PER_CHECKOUT * (sizes.checkouts - errors.length)).finally(stop);

    const keys = Object.keys({ ...itemWrites.api, ...itemWrites.pages });
    const mostWritesToOneItem = Math.max(
      ...keys.map((key) => (itemWrites.api[key] ?? 0) + (itemWrites.pages[key] ?? 0)),
    );
    const missedAcks = sizes.checkouts - captured.length;
    const peakMb = {};
    for (const [name, lambda] of rig.functions) peakMb[name] = (await (await lambda).call('usage')).peakMb;
    return {
      met: errors.length + missedAcks === 0 && seconds <= 60 && mostWritesToOneItem <= WRITES_PER_ITEM_MAX,
      ...{ seconds, errors: errors.length, firstError: errors[0], missedAcks, mostWritesToOneItem },
      latencyMs: { create: tail(latencies.create), returnAndAck: tail(latencies.returnAndAck) },
      eventLagMs,
      requestsMeanwhile: Object.fromEntries(
        Object.entries(requests).map(([name, made]) => [name, sum(Object.values(made))]),
      ),
      peakMb,
    };
  });
}
