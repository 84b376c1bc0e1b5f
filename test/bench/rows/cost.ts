import assert from 'node:assert';
import { randomUUID } from 'node:crypto';
import { DAY } from '#lib/base/core/time.js';
import { startMeteredSandbox } from '../cost/metered-sandbox.js';
import { dollarsPerMillion } from '../cost/prices.js';
import { CARD, checkoutBody, paymentBody, planBody } from '../requests.js';
import { mapValues, rounded } from '../stats.js';

export const target = 'a million checkouts cost under $45, and as many direct payments $25 however they are batched';

const TERMINAL_ID = 'DEMO0001';

const inTurn = async <Value>(count: number, step: (i: number) => Promise<Value>) => {
  const results = [];
  for (let i = 0; i < count; i += 1) results.push(await step(i));
  return results as Value[];
};

function scenarios({ sandbox, request, inOneBatch }) {
  const token = () => sandbox.sportspay.tokenize(TERMINAL_ID, CARD);
  let orders = 0;
  return {
    /** `extra` changes the ordinary request. */
    payments: (batch: number, extra = () => ({})) =>
      inOneBatch(() => inTurn(batch, () => request('POST', '/payments', { ...paymentBody(token()), ...extra() }))),
    orderId: () => ({ orderId: `registration-${(orders += 1)}` }),
    details: () => ({
      orderId: randomUUID(),
      program: 'U12 Spring 2027',
      metadata: { registrationId: randomUUID(), player: 'Léa Tremblay', division: 'U12 girls' },
    }),
    async checkouts(batch: number, extra = () => ({})) {
      const open = () => request('POST', '/checkouts', { ...checkoutBody(), ...extra() });
      let opened;
      await inOneBatch(async () => (opened = await inTurn(batch, open)));
      await inOneBatch(() =>
        inTurn(batch, async (i) => {
          const { url } = opened[i];
          const page = url.startsWith(sandbox.url) ? (await request('GET', url)).location : url;
          await request('GET', sandbox.sportspay.pay(page, CARD).returnUrl);
        }),
      );
    },
    async plan(instalments: number) {
      const body = planBody(sandbox.now(), instalments);
      const card = await request('POST', '/payment-methods', {
        customer: body.customer,
        source: { oneTimeToken: token() },
      });
      await request('POST', '/plans', { ...body, paymentMethodId: card.id });
    },
  };
}

/** What `act` and the `days` after it cost for each of its `count` charges or plans, less what those days cost anyway. */
async function costOf({ sandbox, meter }, { count, charges = count, days = 2 }, act: () => Promise<unknown>) {
  const captured = () => sandbox.sportspay.ledger(TERMINAL_ID).filter(({ status }) => status === 'captured').length;
  const before = captured();
  meter.reset();
  await sandbox.timeline.advance(DAY);
  const idleDay = { counts: meter.counts, writeUnitsByKind: meter.writeUnitsByKind };
  meter.reset();
  await act();
  // A day at a time, because a longer move skips the daily runs of quiet days.
  await inTurn(days, () => sandbox.timeline.advance(DAY));
  assert.equal(captured() - before, charges);
  const each = (name: string) =>
    mapValues(meter[name], (value, key) => rounded((value - days * (idleDay[name][key] ?? 0)) / count));
  const counts = each('counts');
  const writeUnitsByKind = Object.fromEntries(
    Object.entries(each('writeUnitsByKind')).filter(([, units]) => units > 0),
  );
  return { counts, writeUnitsByKind, dollarsPerMillion: dollarsPerMillion(counts) };
}

export async function measure({ small }) {
  const world = await startMeteredSandbox();
  try {
    const { payments, orderId, details, checkouts, plan } = scenarios(world);
    const count = small ? 10 : 100;
    const inBatches = (batch: number, act, extra?) =>
      costOf(world, { count }, () => inTurn(count / batch, () => act(batch, extra)));
    // The first use makes the followers' positions and fills the caches.
    await payments(1);
    await world.sandbox.timeline.advance(2 * DAY);

    world.meter.reset();
    await world.sandbox.timeline.advance(DAY);
    const { counts } = world.meter;
    const payment = await inBatches(10, payments);
    const paymentUnbatched = await inBatches(1, payments);
    const checkout = await inBatches(10, checkouts);
    const variants = async () => ({
      paymentWithOrderId: await inBatches(10, payments, orderId),
      paymentWithoutSavingCard: await inBatches(10, payments, () => ({ saveCard: false })),
      checkoutUnbatched: await inBatches(1, checkouts),
      checkoutWithDetails: await inBatches(10, checkouts, details),
    });
    const dollars = ({ dollarsPerMillion }) => dollarsPerMillion.total;
    const [instalments, days] = small ? [1, 16] : [12, 365];
    return {
      met: Math.max(dollars(payment), dollars(paymentUnbatched)) < 25 && dollars(checkout) < 45,
      payment,
      paymentUnbatched,
      checkout,
      ...(small ? {} : await variants()),
      idleDay: { counts, dollarsPerMillion: dollarsPerMillion(counts) },
      planYear: await costOf(world, { count: 1, charges: instalments, days }, () => plan(instalments)),
    };
  } finally {
    await world.sandbox.close();
  }
}
