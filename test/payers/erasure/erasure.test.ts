import { describe, expect, it } from 'vitest';
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { unpacked } from '#lib/base/records/packing.js';
import { dieAfter } from '#test/support/failures.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const person = { email: 'Marker@example.com', name: 'Marker Person', id: 'marker-7' };
const details = { customer: person, description: 'For Marker Junior', metadata: { child: 'marker' } };

async function family() {
  const club = await world.club();
  const reporting = { players: [{ description: 'Marker Junior', amount: 100 }] };
  const payment = (await club.charge({ ...details, reporting })).body;
  await club.post(`/payments/${payment.id}/refunds`, { amount: 500, reason: 'Marker was injured' });
  await club.payCheckout(
    await club.post('/checkouts', { ...details, amount: 700, returnUrl: 'https://platform.example/?for=marker' }),
  );
  await club.post('/payment-methods', { customer: person, source: { oneTimeToken: await club.oneTimeToken() } });
  const dueOn = (days) => addDays(dateIn('America/Toronto', world.sandbox.now()), days);
  const instalments = [1, 30].map((days) => ({ dueOn: dueOn(days), amount: 1000 }));
  const plan = await club.post('/plans', { ...details, paymentMethodId: payment.paymentMethodId, instalments });
  await club.post('/events', { type: 'custom.registered', objectId: plan.id, data: { child: 'Marker Junior' } });
  const bystander = (await club.charge()).body;
  await world.advance({ days: 1 });
  return { club, payment, plan, bystander };
}

async function everything(club) {
  let text = JSON.stringify(await club.events());
  for await (const item of world.sandbox.account.dynamo.scan())
    if (item.pk.includes(`#${club.id}#`)) text += JSON.stringify(unpacked(item));
  return text;
}

describe('erasure', () => {
  it('waits for a live plan, then leaves the amounts and nothing of the person, in the table or the log', async () => {
    const { club, payment, plan, bystander } = await family();
    const overview = (await club.get('/overview')).currencies;
    expect(await everything(club)).toMatch(/marker/i);
    const { id } = await club.post('/erasures', { email: 'marker@EXAMPLE.com' });
    await world.advance({ minutes: 10 });
    expect(await club.get(`/erasures/${id}`)).toMatchObject({ status: 'running', waitingFor: [plan.id] });
    expect((await club.get('/overview')).currencies).toEqual(overview);

    await club.post(`/plans/${plan.id}/cancel`);
    await world.advance({ days: 1 });
    expect(await club.get(`/erasures/${id}`)).toMatchObject({ status: 'completed', erased: 8, waitingFor: [] });
    expect(await everything(club)).not.toMatch(/marker/i);
    expect(await club.eventTypes(id)).toEqual(['erasure.created', 'erasure.completed']);
    expect((await club.get('/search?q=marker')).data).toEqual([]);
    expect(await club.get(`/payments/${payment.id}`)).toMatchObject({
      amount: 5000,
      refundedAmount: 500,
      customer: { email: 'erased@example.invalid' },
    });
    expect(await club.get(`/payments/${bystander.id}`)).toEqual(bystander);
    expect((await club.get(`/payment-methods/${payment.paymentMethodId}`)).status).toBe('deleted');
    expect((await club.post(`/payments/${payment.id}/refunds`, { amount: 1 })).status).toBe('succeeded');
    const offsets = (await club.events()).map(({ offset }) => offset);
    expect(offsets).toEqual(offsets.map((_, i) => i));
  });

  it.each(['payment#', 'payment-method#'])('is finished after a crash on writing a %s', async (prefix) => {
    const { club, plan } = await family();
    await club.post(`/plans/${plan.id}/cancel`);
    await world.advance();
    const crash = dieAfter('put', (item) => item.pk.startsWith(prefix));
    world.intercept = (services, name) => (name === 'worker' ? crash(services) : services);
    const { id } = await club.post('/erasures', { email: person.email });
    await world.advance({ minutes: 20 });
    expect(world.takeErrors()).not.toEqual([]);
    expect((await club.get(`/erasures/${id}`)).status).toBe('completed');
    expect(await everything(club)).not.toMatch(/marker/i);
  });
});
