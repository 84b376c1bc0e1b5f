import { describe, expect, it } from 'vitest';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { syncPlan } from '#lib/plans/sync.js';
import { CARDS, customer } from '#test/support/club.js';
import { dieAfter, dieBefore } from '#test/support/failures.js';
import { impatient, isPurchase, spreedlyClub, tokensOf, watchCalls } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const DAY = 86_400_000;
const inDays = (days: number) => new Date(world.sandbox.now() + days * DAY).toISOString().slice(0, 10);

/** Instalments of $10, $20 and so on, due this many days from now. Every test begins at 10 in the club's morning. */
async function setUp(days: number[], { card = CARDS.approves, merchant = {} } = {}) {
  await world.advance({ seconds: ((DAY + 15 * 3_600_000 - (world.sandbox.now() % DAY)) % DAY) / 1000 });
  const club = await spreedlyClub(world, {}, merchant);
  const { spreedlyToken: token } = await tokensOf(club, card);
  const { id: paymentMethodId } = await club.post('/payment-methods', { customer, source: { spreedlyToken: token } });
  const instalments = days.map((day, i) => ({ dueOn: inDays(day), amount: 1000 * (i + 1) }));
  const plan = await club.post('/plans', { customer, paymentMethodId, instalments });
  const path = `/plans/${plan.id}`;
  const read = () => club.get(path);
  return {
    club,
    plan,
    path,
    read,
    token,
    paymentMethodId,
    at: (i, action = '') => `${path}/instalments/${plan.instalments[i].id}${action}`,
    statuses: async () => (await read()).instalments.map(({ status }) => status),
    behave: (outcome) => world.sandbox.spreedly.setGatewayBehaviour(club.settings.spreedly.gatewayToken, outcome),
    sync: async () => syncPlan(world.ctx, await loadMerchant(world.ctx, club.id), plan.id),
  };
}

describe('a plan on a Spreedly card', () => {
  it('charges each instalment once, on its day, as a payment that can be refunded', async () => {
    const { club, plan, read, sync } = await setUp([0, 2, 2]);
    const calls = watchCalls(club);
    expect([plan.status, plan.provider, await club.captured()]).toEqual(['active', 'spreedly', []]);
    await world.advance({ days: 1 });
    expect([await club.captured(), await sync()]).toEqual([
      [1000],
      { kind: 'checked', differences: [], reviewItemIds: [] },
    ]);
    await world.advance({ days: 1 });
    const { status, instalments } = await read();
    expect([status, await club.captured()]).toEqual(['completed', [1000, 2000, 3000]]);
    expect(instalments.map(({ paidOn }) => paidOn)).toEqual(instalments.map(({ dueOn }) => dueOn));
    expect(calls[0].body.transaction).toMatchObject({
      stored_credential_initiator: 'merchant',
      stored_credential_reason_type: 'installment',
    });
    expect(await club.get(`/payments/${instalments[1].paymentId}`)).toMatchObject({
      amount: 2000,
      planId: plan.id,
      instalmentId: instalments[1].id,
    });
    await club.post(`/payments/${instalments[1].paymentId}/refunds`, {});
    expect(await club.captured('refund')).toEqual([2000]);
  });

  it('takes every edit, and makes up missed instalments one a day', async () => {
    const { club, path, at, read } = await setUp([1, 1, 1, 1]);
    await club.must('PATCH', at(0), { amount: 500 });
    await club.must('DELETE', at(1));
    await club.post(at(2, '/offline-payment'), {});
    await club.post(`${path}/instalments`, { dueOn: inDays(30), amount: 700 });
    await club.post(`${path}/pause`);
    await world.advance({ days: 3 });
    await club.post(`${path}/resume`);
    expect(await club.captured()).toEqual([]);
    await world.advance({ hours: 3 });
    expect(await club.captured()).toEqual([500]);
    await world.advance({ days: 1 });
    expect((await club.call('POST', `${path}/pay-off`)).status).toBe(201);
    expect([await club.captured(), (await read()).status]).toEqual([[500, 4000, 700], 'completed']);
  });

  it('retries a soft decline by the policy, and holds the later instalments back meanwhile', async () => {
    const { club, read, statuses, behave } = await setUp([1, 2]);
    behave('insufficient_funds');
    await world.advance({ days: 4 });
    expect([await statuses(), (await read()).pastDue.retries, (await club.ledger()).length]).toEqual([
      ['declined', 'scheduled'],
      1,
      2,
    ]);
    behave('normal');
    await world.advance({ days: 3 });
    expect([await statuses(), await club.captured()]).toEqual([
      ['paid', 'paid'],
      [1000, 2000],
    ]);
  });

  it('never tries a stolen card again, even for the next instalment, until there is another', async () => {
    const { club, path, at, statuses, behave } = await setUp([1, 5], {
      merchant: { followUp: { retryAfterDays: [2], finalAction: 'skip' } },
    });
    behave('stolen_card');
    await world.advance({ days: 6 });
    expect([await statuses(), (await club.ledger()).length]).toEqual([['removed', 'scheduled'], 1]);
    behave('normal');
    await club.post(`${path}/card`, { spreedlyToken: (await tokensOf(club, '5555555555554444')).spreedlyToken });
    expect((await club.call('POST', at(1, '/collect'))).status).toBe(201);
    expect(await club.captured()).toEqual([2000]);
  });

  it('does not send a closed card to the gateway, and goes on with one that its network replaced', async () => {
    const [closed, expired] = [await setUp([1]), await setUp([1])];
    world.sandbox.spreedly.pushCardUpdate(closed.token, 'ClosePaymentMethod');
    expired.behave('expired_card');
    await world.advance({ days: 1 });
    expect([await closed.read(), await closed.club.ledger()]).toMatchObject([
      { status: 'needs_card', cardProblem: 'closed' },
      [],
    ]);
    expired.behave('normal');
    world.sandbox.spreedly.pushCardUpdate(expired.token, 'ReplacePaymentMethod', { year: 2040 });
    await world.advance();
    await expired.sync();
    await world.advance({ days: 2 });
    expect(await expired.read()).toMatchObject({ status: 'completed', card: { expiryYear: 2040 } });
  });

  it('waits out an outage without blaming the payer, and asks a person if it lasts', async () => {
    const { club, read, behave } = await setUp([1]);
    behave('outage');
    await world.advance({ days: 1 });
    expect([(await read()).status, await club.openReviews()]).toMatchObject(['active', [{ type: 'plan_not_charged' }]]);
    behave('normal');
    await world.advance({ days: 1 });
    expect([(await read()).instalments[0].declineCount, await club.captured()]).toEqual([0, [1000]]);
  });

  it.each(['lose_reply', 'lose_request', 'garbled_reply'])(
    'charges once after %s, and takes no cheque meanwhile',
    async (fault) => {
      const { club, at, statuses } = await setUp([1]);
      await world.fault('Purchase', fault);
      const collected = await club.call('POST', at(0, '/collect'));
      expect([collected.status, await statuses()]).toEqual([202, ['processing']]);
      expect((await club.call('POST', at(0, '/offline-payment'), {})).status).toBe(409);
      await world.advance({ days: 3 });
      expect([await statuses(), await club.captured()]).toEqual([['paid'], [1000]]);
    },
  );

  it('does not charge again while a charge that seemed lost may still turn up', async () => {
    const { club, statuses } = await setUp([0]);
    world.sandbox.spreedly.readings.listLagSeconds = 6 * 3600;
    await world.fault('Purchase', 'lose_reply');
    await world.advance({ hours: 12 });
    expect(await statuses()).toEqual(['scheduled']);
    await world.advance({ days: 2 });
    expect([await statuses(), await club.captured()]).toEqual([['paid'], [1000]]);
  });

  const writes = (kind, text) => (item) => item.pk.startsWith(`${kind}#`) && item.state.includes(text);
  it.each([
    ['after it records the charge', () => dieAfter('put', writes('plan', '"charging"'))],
    ['after it writes the payment', () => dieAfter('put', writes('payment', '"queued"'))],
    ['after the call', () => dieAfter('transport', isPurchase)],
    ['before it records the outcome', () => dieBefore('put', writes('plan', '"paid"'))],
  ])('charges once when killed %s', async (_when, kill) => {
    const { club, statuses } = await setUp([1]);
    world.intercept = impatient(kill());
    await world.advance({ days: 1 });
    expect([await statuses(), await club.captured(), world.takeErrors().length]).toEqual([['paid'], [1000], 1]);
  });

  it('collects once when many ask at once', async () => {
    const { club, path, at, sync } = await setUp([1, 9]);
    const collect = () => club.call('POST', at(0, '/collect'));
    await Promise.all([collect(), collect(), sync(), collect(), club.call('POST', `${path}/pay-off`), sync()]);
    await world.advance({ days: 2 });
    expect((await club.captured()).sort()).toEqual([1000, 2000]);
  });

  it.each([
    ['lose_reply', 'paid', [1000]],
    ['lose_request', 'removed', []],
  ])('can be canceled while a charge is open after %s', async (fault, status, captured) => {
    const { club, path, at, statuses } = await setUp([1, 2]);
    await world.fault('Purchase', fault);
    await club.post(at(0, '/collect'));
    expect((await club.post(`${path}/cancel`)).status).toBe('canceled');
    await world.advance({ days: 3 });
    expect([await statuses(), await club.captured()]).toEqual([[status, 'removed'], captured]);
  });

  it("takes the payer's form once however often it is posted, and only for the amount shown", async () => {
    const { club, plan, path } = await setUp([3, 9]);
    const { url } = await club.post(`${path}/payer-link`);
    const { spreedlyToken } = await tokensOf(club, '5555555555554444');
    const post = async (amount) => {
      const body = new URLSearchParams({ key: amount, instalmentId: plan.instalments[0].id, amount, spreedlyToken });
      return (await fetch(`${url}/card-form`, { method: 'POST', body, redirect: 'manual' })).headers
        .get('location')
        .split('note=')[1];
    };
    expect([await post('999'), await post('1000'), await post('1000')]).toEqual(['changed', 'paid', 'paid']);
    expect(await club.captured()).toEqual([1000]);
  });

  it("can begin without a card, and takes none of the other provider's", async () => {
    const club = await spreedlyClub(world, {}, { sportspay: {} });
    const body = { customer, instalments: [{ dueOn: inDays(1), amount: 100 }] };
    expect((await (await spreedlyClub(world)).post('/plans', body)).provider).toBe('spreedly');
    const { id, status } = await club.post('/plans', { ...body, provider: 'spreedly' });
    const { oneTimeToken, googlePay } = await tokensOf(club);
    expect([status, (await club.call('POST', `/plans/${id}/card`, { oneTimeToken })).body.code]).toEqual([
      'needs_card',
      'provider_mismatch',
    ]);
    await club.post(`/plans/${id}/card`, { source: { googlePay } });
    await world.advance({ days: 2 });
    expect(await club.captured()).toEqual([100]);
  });
});
