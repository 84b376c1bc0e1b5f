import { describe, expect, it } from 'vitest';
import { agreedNet } from '#test/books/support.js';
import { useWorld } from '#test/support/world.js';
import { PROVIDERS, Season } from '../season.js';

const world = useWorld();
const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);
const REFUND = { sportspay: 'Refund', spreedly: 'Credit' };

/** $100.00 and $100.01 are paid by card, and $100.02 is to come. */
async function twoPaid(season: Season, details = {}) {
  const plan = await season.plan([10, 20, 30], details);
  for (const { id } of plan.instalments.slice(0, 2))
    await season.club.post(`/plans/${plan.id}/instalments/${id}/collect`);
  return season.read(plan);
}

describe.each(PROVIDERS)('on %s', (provider) => {
  it('withdraws a child as previewed, once, and sends one mail with the receipts', async () => {
    const season = await Season.begin(world, provider);
    const { club } = season;
    const plan = await twoPaid(season, { participant: { name: 'Léa' }, program: 'U11' });
    await club.post(`/payments/${plan.instalments[0].paymentId}/refunds`, { amount: 1_000 });
    await world.advance({ minutes: 20 });
    const path = `/plans/${plan.id}/withdraw`;
    expect(await club.post(`${path}?dryRun=true`, { keep: 5_000 })).toEqual({ refund: 14_001, refundOffline: 0 });
    expect((await season.read(plan)).status).toBe('active');

    const mail = await season.mailDuring(async () => {
      await Promise.all([1, 2].map(() => club.post(path, { keep: 5_000, reason: 'Moved away' })));
      await world.advance({ minutes: 20 });
    });
    expect(await season.read(plan)).toMatchObject({
      status: 'canceled',
      refunded: 15_001,
      withdrawal: { status: 'completed', reason: 'Moved away' },
    });
    await club.post(path, { keep: 5_000 });
    await world.advance({ days: 1 });
    expect(sum(await club.captured()) - sum(await club.captured('refund'))).toBe(5_000);
    expect(mail.map(({ subject }) => subject)).toEqual([
      expect.stringMatching(/canceled · Léa, U11.*Refund: \$140.01/),
    ]);
    expect(mail[0].text.match(/Receipt [\dA-F-]+R\d/g)).toHaveLength(2);
    expect(mail[0].text).not.toContain('Moved away');
    expect(await club.openReviews()).toEqual([]);
  });

  it('leaves offline money to the club, and never asks for it twice', async () => {
    const season = await Season.begin(world, provider);
    const plan = await twoPaid(season);
    await season.club.post(`/plans/${plan.id}/offline-payments`, { amount: 10_002 });
    const withdraw = (query = '') => season.club.post(`/plans/${plan.id}/withdraw${query}`, { keep: 4_000 });
    expect(await withdraw('?dryRun=true')).toEqual({ refund: 20_001, refundOffline: 6_002 });
    await withdraw();
    await world.advance({ minutes: 2 });
    expect((await season.read(plan)).offlineRefunds).toMatchObject([{ amount: 6_002 }]);
    const { data: journal } = await season.club.get('/journal');
    expect(journal.find(({ type, objectId }) => type === 'refund' && objectId === plan.id).lines).toMatchObject([
      { account: 'refunds', amount: 6_002 },
      { account: 'undeposited', amount: -6_002 },
    ]);
    expect(await withdraw('?dryRun=true')).toEqual({ refund: 0, refundOffline: 0 });
    expect(sum(await season.club.captured('refund'))).toBe(20_001);

    expect(await agreedNet(season.club)).toBe(4_000);
    const [{ months }] = (await season.club.get('/overview')).currencies;
    expect(months[0]).toMatchObject({ charged: 20_001, offline: 10_002, refunded: 26_003 });
    const [cheque] = (await season.read(plan)).offlinePayments;
    await season.club.post(`/plans/${plan.id}/offline-payments/${cheque.id}/reverse`);
    expect(await agreedNet(season.club)).toBe(-6_002);
  });

  it("refunds once when a refund's answer is lost", async () => {
    const season = await Season.begin(world, provider);
    const plan = await twoPaid(season);
    await world.fault(REFUND[provider], 'lose_reply');
    expect((await season.club.call('POST', `/plans/${plan.id}/withdraw`, { keep: 0 })).status).toBe(202);
    expect((await season.club.call('POST', `/plans/${plan.id}/withdraw`, { keep: 1 })).status).toBe(409);
    await world.advance({ minutes: 30 });
    expect((await season.read(plan)).withdrawal).toMatchObject({ status: 'completed', refund: 20_001 });
    expect((await season.club.captured('refund')).sort()).toEqual([10_000, 10_001]);
  });

  it('calls a program off: its plans and single payments, and nothing else', async () => {
    const season = await Season.begin(world, provider);
    const { club, customer } = season;
    const [ours, other] = [await twoPaid(season, { program: 'Camp' }), await twoPaid(season, { program: 'U9' })];
    const single = (await club.charge({ program: 'Camp', customer, source: await season.sourceOf() })).body;
    const body = { action: 'withdraw', program: 'Camp', keep: 500 };
    const { secret: key } = await world.must('POST', '/v1/keys', { name: 'Desk', scopes: ['read', 'write'] });
    expect((await club.call('POST', '/bulk-actions', body, { key })).status).toBe(403);
    expect(await club.post('/bulk-actions?dryRun=true', body)).toMatchObject({ plans: 1, payments: 1, refund: 24_001 });

    const actions = await Promise.all([1, 2].map(() => club.post('/bulk-actions', body)));
    await world.advance({ minutes: 5 });
    for (const { id } of actions) {
      const { status, failed, outcomes } = await club.get(`/bulk-actions/${id}`);
      expect([status, failed, outcomes[0].objectId]).toEqual(['completed', 0, expect.toBeOneOf([single.id, ours.id])]);
    }
    expect(sum(await club.captured('refund'))).toBe(24_001);
    expect([(await season.read(ours)).status, (await season.read(other)).status]).toEqual(['canceled', 'active']);
  });

  it('spreads a discount over what is unpaid, and keeps its reason from the payer', async () => {
    const season = await Season.begin(world, provider);
    const plan = await season.plan([1, 2, 30]);
    await season.club.post(`/plans/${plan.id}/instalments/${plan.instalments[0].id}/collect`);
    const path = `/plans/${plan.id}/discount`;
    expect((await season.club.call('POST', path, { amount: 20_004, reason: 'x' })).body.code).toBe(
      'discount_too_large',
    );
    const after = await season.club.post(path, { amount: 5_001, reason: 'Lost a job' });
    expect(after).toMatchObject({
      total: 25_002,
      agreedTotal: 25_002,
      discounts: [{ amount: 5_001, reason: 'Lost a job' }],
    });
    expect(after.instalments.map(({ amount }) => amount)).toEqual([10_000, 7_500, 7_502]);
    await world.advance({ days: 2 });
    expect(await season.club.captured()).toEqual([10_000, 7_500]);
    expect(JSON.stringify(await season.mail())).not.toContain('Lost a job');
    expect((await season.club.post(path, { amount: 7_502, reason: 'The rest' })).status).toBe('completed');
    expect((await season.club.eventTypes(plan.id)).filter((type) => type === 'plan.discounted')).toHaveLength(2);
  });

  it('mails a request, chases it, takes it once and keeps no card', async () => {
    const season = await Season.begin(world, provider);
    const { club } = season;
    const plan = await season.plan([1, 3], { card: null, autopay: false, invite: true });
    expect(plan).toMatchObject({ status: 'active', autopay: false });
    expect((await club.call('POST', `/plans/${plan.id}/card`, await season.sourceOf())).body.code).toBe('autopay_off');
    const poor = await season.newCard();
    await season.issuerSays('no_funds', poor);
    await season.payOnPage(plan, poor);
    await season.issuerSays('approve', poor);
    await world.advance({ minutes: 20 });
    await season.payOnPage(plan, season.card);
    await world.advance({ days: 5 });
    expect(await club.captured()).toEqual([10_000]);
    expect(await season.read(plan)).toMatchObject({ status: 'active', overdue: 10_001, card: null, cardProblem: null });
    const subjects = (await season.mail()).map(({ subject }) => subject).join('\n');
    expect(subjects).toMatch(/^Payment request: \$200.01[^]*Receipt: \$100.00[^]*\$100.01 is overdue/);
    expect(subjects).not.toMatch(/card|declined/);

    await season.payOnPage(plan, season.card);
    await world.advance({ minutes: 20 });
    expect((await season.read(plan)).status).toBe('completed');
    expect((await club.get(`/payment-methods?email=${season.customer.email}`)).data).toEqual([]);
    await club.post(`/plans/${plan.id}/withdraw`, { keep: 0 });
    await world.advance({ minutes: 2 });
    expect([sum(await club.captured()), sum(await club.captured('refund'))]).toEqual([20_001, 20_001]);
    expect(await club.openReviews()).toEqual([]);
  });
});

it('puts a refund that the issuer declines in front of a person, and can then be repeated', async () => {
  const season = await Season.begin(world, 'sportspay');
  const plan = await twoPaid(season);
  await world.fault('Refund', 'decline', 2);
  const { withdrawal } = await season.club.post(`/plans/${plan.id}/withdraw`, { keep: 10_000 });
  expect(withdrawal).toMatchObject({ status: 'incomplete', notRefunded: 10_001 });
  expect(await season.club.openReviews()).toMatchObject([{ type: 'withdrawal_incomplete', amount: 10_001 }]);
  world.sandbox.faults.clear();
  await season.club.post(`/plans/${plan.id}/withdraw`, { keep: 10_000 });
  expect(await season.club.captured('refund')).toEqual([10_001]);
});

it('reminds only those who are behind, and postpones each plan once', async () => {
  const season = await Season.begin(world, 'spreedly');
  const { club } = season;
  const [late, fine] = await Promise.all(
    [[-3, 20], [20]].map((days) => season.plan(days, { card: null, program: 'U9' })),
  );
  const outcomesOf = async (body, options?) => {
    const { id } = await club.post('/bulk-actions', body, options);
    await world.advance();
    const { outcomes } = await club.get(`/bulk-actions/${id}`);
    return Object.fromEntries(outcomes.map(({ objectId, outcome, code }) => [objectId, code ?? outcome]));
  };
  expect(await outcomesOf({ action: 'remind', program: 'U9' })).toEqual({
    [late.id]: 'done',
    [fine.id]: 'nothing_overdue',
  });
  expect(await outcomesOf({ action: 'remind', overdue: true })).toEqual({ [late.id]: 'reminded_recently' });
  expect((await season.read(late)).remindedAt).toBe(new Date(world.sandbox.now()).toISOString());
  const move = { action: 'postpone', days: 7, planIds: [fine.id, fine.id, 'plan_none'] };
  for (let sent = 0; sent < 2; sent += 1)
    expect(await outcomesOf(move, { idempotencyKey: 'move' })).toEqual({ [fine.id]: 'done', plan_none: 'not_found' });
  expect((await season.read(fine)).instalments[0].dueOn).toBe(season.day(27));
  expect((await club.call('POST', '/bulk-actions', { action: 'withdraw', program: 'U9' })).body.detail).toContain(
    'keep',
  );
});

it('gives each of more objects than one read holds its outcome', async () => {
  const club = await world.club();
  const planIds = Array.from({ length: 230 }, (_, i) => `plan_${i}`);
  const { id } = await club.post('/bulk-actions', { action: 'remind', planIds });
  await world.advance();
  const first = await club.get(`/bulk-actions/${id}?limit=200`);
  const rest = await club.get(`/bulk-actions/${id}?cursor=${first.nextCursor}`);
  expect(first).toMatchObject({ status: 'completed', total: 230, failed: 230 });
  expect([...first.outcomes, ...rest.outcomes].map(({ objectId }) => objectId)).toEqual(planIds.sort());
});
