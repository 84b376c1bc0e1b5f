import { describe, expect, it } from 'vitest';
import { CARDS } from '#test/support/club.js';
import { BOTH_READINGS, pay, spreedlyClub, watchCalls } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
let backups = 0;

async function clubWithBackup(recover = {}, settings = {}) {
  backups += 1;
  const club = await spreedlyClub(world, {
    recover: { gatewayTokens: [`backup-${backups}`], ...recover },
    ...settings,
  });
  const { gatewayToken, recover: chain } = club.settings.spreedly;
  const behave = (...outcomes) =>
    outcomes.forEach((outcome, i) =>
      world.sandbox.spreedly.setGatewayBehaviour([gatewayToken, ...chain.gatewayTokens][i], outcome),
    );
  return { club, behave, backup: chain.gatewayTokens[0] };
}
const triesOf = (payment) => payment.attempts[0].tries.map(({ gateway, status }) => `${gateway} ${status}`);
const simulate = (decline) => ({ gatewayFields: { test: { simulate_decline: decline } } });

describe.each(BOTH_READINGS)('under %s reading of each open question', (_name, readings) => {
  it('shows each try, captures and refunds on the gateway that won, and reports the amount', async () => {
    world.sandbox.spreedly.readings = { ...readings };
    const { club, behave, backup } = await clubWithBackup();
    await pay(club);
    behave('soft_decline');
    const held = (await pay(club, { capture: 'manual' })).body;
    expect([triesOf(held), held.recoveredAmount]).toEqual([['primary declined', 'backup succeeded'], 0]);
    expect((await club.post(`/payments/${held.id}/capture`, { amount: 4000 })).recoveredAmount).toBe(4000);
    await club.post(`/payments/${held.id}/refunds`, { amount: 500 });
    await pay(club, { currency: 'USD', amount: 900 });

    expect((await club.ledger()).find(({ kind }) => kind === 'refund')).toMatchObject({
      amount: 500,
      gatewayToken: backup,
    });
    expect((await club.get('/spreedly/recoveries')).totals).toEqual([
      { currency: 'CAD', count: 1, amount: 4000 },
      { currency: 'USD', count: 1, amount: 900 },
    ]);
    expect((await club.get('/spreedly/recoveries?to=2026-12-31')).totals).toEqual([]);
    expect((await club.get('/spreedly/recoveries?from=0001-01-01&to=9999-12-31')).totals).toHaveLength(2);
  });

  it.each([
    [['outage', 'normal'], 'succeeded', ['primary failed', 'backup succeeded']],
    [['soft_decline', 'soft_decline'], 'declined', ['primary declined', 'backup declined']],
    [['soft_decline', 'outage'], 'declined', ['primary declined', 'backup failed']],
  ])('finds the whole chain %j after a lost reply', async (outcomes, status, tries) => {
    world.sandbox.spreedly.readings = { ...readings };
    const { club, behave } = await clubWithBackup();
    behave(...outcomes);
    await world.fault('Purchase', 'lose_reply');
    const { id } = (await pay(club)).body;
    await world.advance({ minutes: 10 });
    const payment = await club.get(`/payments/${id}`);
    expect([payment.status, triesOf(payment)]).toEqual([status, tries]);
  });
});

describe('Recover', () => {
  it.each([
    ['standard', 'hard_decline', 402],
    ['standard', 'soft_decline', 201],
    ['standard', 'outage', 201],
    ['outage_only', 'soft_decline', 402],
    ['outage_only', 'outage', 201],
  ])('in %s mode answers a %s with %i', async (mode, decline, status) => {
    const { club } = await clubWithBackup({ mode });
    expect((await pay(club, simulate(decline))).status).toBe(status);
    expect(await club.captured()).toEqual(status === 201 ? [5000] : []);
  });

  it("lets a payment replace or switch off the merchant's backups, and add or override errors", async () => {
    const { club, backup } = await clubWithBackup();
    const custom = (errors) => ({ recover: { gatewayTokens: [backup], customErrors: { test: errors } } });
    const statusWith = async (decline, body) => (await pay(club, { ...simulate(decline), ...body })).status;
    expect(await statusWith('soft_decline', { recover: null })).toBe(402);
    expect(await statusWith('hard_decline', custom({ errorCodes: ['insufficient_funds'] }))).toBe(201);
    expect(await statusWith('soft_decline', custom({ errorCodes: ['insufficient_funds'] }))).toBe(201);
    expect(await statusWith('soft_decline', custom({ errorCodes: ['insufficient_funds'], override: true }))).toBe(402);
  });

  it("sends every gateway's fields, the payment's over the merchant's", async () => {
    const { club } = await clubWithBackup({}, { gatewayFields: { adyen: { a: 1, b: 1 }, nmi: { c: 1 } } });
    const calls = watchCalls(club);
    await pay(club, { gatewayFields: { adyen: { b: 2 } } });
    expect(calls[0].body.transaction.gateway_specific_fields).toEqual({ adyen: { a: 1, b: 2 }, nmi: { c: 1 } });
    expect(calls[0].timeoutMs).toBe(140_000);
  });

  it('takes a second backup only with the opt-in', async () => {
    const { club } = await clubWithBackup();
    const { body } = await pay(club, { recover: { gatewayTokens: ['a', 'b'] } });
    expect(body.errors).toMatchObject([
      { path: 'recover.gatewayTokens', message: expect.stringContaining('allowSecondBackup') },
    ]);
    await expect(spreedlyClub(world, { recover: { gatewayTokens: ['a', 'b'] } })).rejects.toThrow('allowSecondBackup');
  });

  const twoBackups = () =>
    clubWithBackup({ gatewayTokens: [`first-${backups}`, `second-${backups}`], allowSecondBackup: true });

  it('asks a person when a gateway timed out before another approved, and again once both prove to have charged', async () => {
    const { club, behave } = await twoBackups();
    behave('soft_decline', 'timeout_charged');
    const { status, body } = await pay(club);
    expect([status, triesOf(body)]).toEqual([201, ['primary declined', 'backup unknown', 'second_backup succeeded']]);
    await world.advance({ minutes: 5 });
    expect(await club.openReviews()).toMatchObject([{ type: 'possible_double_charge', objectId: body.id }]);

    world.sandbox.spreedly.readings.unknownResultResolvesItself = true;
    await world.advance({ hours: 7 });
    expect(await club.openReviews()).toMatchObject([{ type: 'double_charge', amount: 5000 }]);
    expect([await club.captured(), (await club.get(`/payments/${body.id}`)).refundableAmount]).toEqual([
      [5000, 5000],
      5000,
    ]);
    expect(await club.eventTypes(body.id)).toEqual(['payment.processing', 'payment.succeeded', 'payment.updated']);
  });

  it('does not call it declined while an earlier gateway may have charged', async () => {
    const { club, behave } = await twoBackups();
    behave('soft_decline', 'timeout_charged', 'hard_decline');
    const { body } = await pay(club);
    expect(body.status).toBe('unknown');
    world.sandbox.spreedly.readings.unknownResultResolvesItself = true;
    await world.advance({ hours: 3 });
    await club.post(`/payments/${body.id}/refunds`, {});
    expect([await club.captured(), await club.captured('refund'), await club.openReviews()]).toEqual([
      [5000],
      [5000],
      [],
    ]);
  });

  it('reads an earlier try later if it cannot now, and troubles no one', async () => {
    const { club } = await clubWithBackup();
    await world.fault('Show', 'outage');
    const { body } = await pay(club, simulate('soft_decline'));
    await world.advance({ minutes: 5 });
    expect(triesOf(await club.get(`/payments/${body.id}`))).toEqual(['primary declined', 'backup succeeded']);
    expect(await club.openReviews()).toEqual([]);
  });

  it('stops at a card without funds', async () => {
    const { club } = await clubWithBackup();
    expect(triesOf((await pay(club, { card: CARDS.noFunds })).body.payment)).toEqual(['primary declined']);
  });
});
