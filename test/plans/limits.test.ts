import { expect, it } from 'vitest';
import { toItem } from '#lib/base/records/envelope.js';
import { load } from '#lib/base/records/store.js';
import { enclose } from '#lib/base/records/stored.js';
import { planKind } from '#lib/plans/record.js';
import { INSTALMENTS_MAX } from '#lib/plans/state.js';
import { closed } from '#lib/plans/transitions.js';
import { useWorld } from '#test/support/world.js';
import { day, mirrored, newPlan } from './support.js';

const world = useWorld();

it('fits a plan at every maximum into its item, however many events wait', async () => {
  const club = await world.club();
  // JSON spends six bytes on each of these.
  const wide = (length) => '\u0001'.repeat(length);
  const metadata = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`${wide(38)}${i}`, wide(93)]));
  const plan = await newPlan(club, Array(INSTALMENTS_MAX).fill(300), {
    card: null,
    metadata,
    description: wide(1000),
    customer: { email: `${'€'.repeat(240)}@a.ca`, name: wide(200), id: wide(100) },
  });
  const extra = await club.call('POST', `/plans/${plan.id}/instalments`, {
    dueOn: day(club, 9),
    amount: 1,
    allowIncrease: true,
  });
  expect(extra.body.code).toBe('too_many_instalments');

  const { state, envelope } = await load(world.ctx, planKind, { merchantId: club.id, id: plan.id });
  const closing = { method: 'transfer', note: '€'.repeat(100) };
  const instalments = state.instalments.map((one) => ({
    ...closed(one, closing, one.dueOn),
    adoptedReference: 'R'.repeat(40),
    declines: 99,
  }));
  const exchange = {
    at: Date.now(),
    gateway: 'sportspay',
    message: 'StartSession',
    code: 'unreadable',
    durationMs: 10_000,
  };
  const ctx = { ...world.ctx, trail: Array(40).fill(exchange) };
  const mark = { key: 'k'.repeat(24), fingerprint: 'f'.repeat(24) };
  const events = plan.instalments.map(({ id, amount }) => ({
    type: 'instalment.paid_offline',
    detail: { instalmentId: id, amount },
  }));
  const sizes = [];
  let previous = { ...envelope, outbox: [], requests: Array(100).fill(mark) };
  const writeForEver = () => {
    for (;;) {
      previous = enclose(ctx, planKind, { state: { ...state, instalments }, events }, { previous });
      sizes.push(Buffer.byteLength(Object.entries(toItem(previous)).flat().join('')));
    }
  };
  expect(writeForEver).toThrow('too many unpublished events');
  // Whatever the events' sizes, the outbox stops at its own bound.
  expect(Math.max(...sizes) - Buffer.byteLength(JSON.stringify(previous.outbox)) + 220_000).toBeLessThan(400 * 1024);
});

it('pays off a long plan with one payment for each instalment and one receipt', async () => {
  const club = await world.club();
  const plan = await newPlan(club, Array(24).fill(300));
  await club.post(`/plans/${plan.id}/pay-off`);
  await world.advance({ minutes: 10 });
  expect((await mirrored(club, plan)).status).toBe('completed');
  expect((await club.get('/payments')).data).toHaveLength(24);
  expect((await club.eventTypes(plan.id)).filter((type) => type === 'plan.notice')).toHaveLength(1);
});
