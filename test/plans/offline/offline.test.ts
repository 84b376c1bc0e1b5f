import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatDate } from '#lib/plans/follow-ups/words.js';
import { ALTERNATIVE_READINGS } from '#sandbox/simulators/sportspay/index.js';
import { agreedNet, sum } from '#test/books/support.js';
import { day, mirrored, newPlan, pathOf, read, readAs } from '#test/plans/support.js';
import { customer } from '#test/support/club.js';
import { spreedlyClub, tokensOf } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

const terms = ({ instalments }) => instalments.map(({ amount, status }) => [amount, status]);
const pay = (club, plan, body, options?) => club.post(`/plans/${plan.id}/offline-payments`, body, options);
const reverse = (club, plan, index = 0, body = {}) =>
  club.post(`/plans/${plan.id}/offline-payments/${plan.offlinePayments[index].id}/reverse`, body);

async function planOn(provider: string, offsets: number[], settings = {}) {
  if (provider === 'sportspay') {
    const club = await world.club(settings);
    return { club, plan: await newPlan(club, offsets) };
  }
  const club = await spreedlyClub(world, {}, settings);
  const card = await club.post('/payment-methods', {
    customer,
    source: { spreedlyToken: (await tokensOf(club)).spreedlyToken },
  });
  return { club, plan: await newPlan(club, offsets, { card: null, paymentMethodId: card.id }) };
}

describe.each(['sportspay', 'spreedly'])('offline money on %s', (provider) => {
  it('pays the oldest instalments, and the card is charged only the rest', async () => {
    const { club, plan } = await planOn(provider, [2, 3, 4]);
    const body = { amount: 1300, method: 'grant', paidOn: day(club, -3), note: 'KidSport' };
    const paid = await pay(club, plan, body, { idempotencyKey: 'once' });
    await pay(club, plan, body, { idempotencyKey: 'once' });

    expect(await read(club, plan)).toMatchObject({ total: 3003, paid: 1300, balance: 1703, agreedTotal: 3003 });
    expect(paid.offlinePayments).toMatchObject([{ ...body, reversedOn: null }]);
    expect(terms(paid)).toEqual([
      [1000, 'paid_offline'],
      [701, 'scheduled'],
      [300, 'paid_offline'],
      [1002, 'scheduled'],
    ]);
    await world.advance({ days: 5 });
    expect(await club.captured()).toEqual([701, 1002]);
    expect(await club.openReviews()).toEqual([]);
  });

  it('tells the payer of a bounced cheque, and charges the card only after the notice', async () => {
    const { club, plan } = await planOn(provider, [1], { followUp: { noticeDays: 2 } });
    const paid = await club.post(`${pathOf(plan, 0)}/offline-payment`, {});
    await world.advance({ days: 2 });
    const owed = await reverse(club, paid, 0, { note: 'NSF' });
    await reverse(club, paid);

    expect(owed).toMatchObject({ status: 'active', paid: 0, balance: 1000, overdue: 1000 });
    expect(owed.offlinePayments).toMatchObject([{ reversedOn: day(club, 0), reversalNote: 'NSF' }]);
    await world.advance({ days: 2 });
    expect(await club.captured()).toEqual([]);
    const mail = (await world.must('GET', '/sandbox/mail')).data.filter((one) =>
      JSON.stringify(one).includes(club.settings.name),
    );
    expect(JSON.stringify(mail)).toContain('without your card did not go through, so $10.00 is owed again');
    expect(mail.map(({ subject }) => subject).join()).toContain('$10.00 is owed again');
    await world.advance({ days: 2 });
    expect(await club.captured()).toEqual([1000]);
    expect((await club.eventTypes(plan.id)).filter((type) => type.includes('reversed'))).toHaveLength(1);
    expect(await club.openReviews()).toEqual([]);
  });

  it('gives the payer of a bounced cheque two full days, even with no noticeDays and after another edit', async () => {
    const { club, plan } = await planOn(provider, [1]);
    const paid = await club.post(`${pathOf(plan, 0)}/offline-payment`, {});
    await world.advance({ days: 2 });
    await reverse(club, paid);
    await world.advance({ hours: 2 });
    const mail = (await world.must('GET', '/sandbox/mail')).data.findLast((one) => one.text.includes('owed again'));
    await club.must('PATCH', pathOf(plan, 0), { dueOn: day(club, -2) });

    expect(mail.text).toContain(formatDate(day(club, 3), 'en'));
    await world.advance({ days: 2 });
    expect(await club.captured()).toEqual([]);
    await world.advance({ days: 1 });
    expect([await club.captured(), await club.openReviews()]).toEqual([[1000], []]);
  });

  it('charges nothing for a cheque that bounces after the plan was canceled', async () => {
    const { club, plan } = await planOn(provider, [1, 2]);
    const paid = await pay(club, plan, { amount: 400 });
    await club.post(`/plans/${plan.id}/cancel`);

    expect(await reverse(club, paid)).toMatchObject({ status: 'canceled', paid: 0, balance: 0 });
    await world.advance({ days: 2 });
    expect(await club.captured()).toEqual([]);
  });
});

describe('offline money', () => {
  it('refuses more than is owed, and a date to come, and changes nothing', async () => {
    const { club, plan } = await planOn('sportspay', [2]);
    const refusal = async (body) => (await club.call('POST', `/plans/${plan.id}/offline-payments`, body)).body;

    expect(await refusal({ amount: 1001 })).toMatchObject({ code: 'offline_payment_too_large' });
    expect((await refusal({ amount: 5, paidOn: day(club, 1) })).detail).toContain('post-dated');
    expect(await mirrored(club, plan)).toMatchObject({ paid: 0, offlinePayments: [] });
  });

  it('goes on to the next instalment when the nightly run has taken the first unseen', async () => {
    const { club, plan } = await planOn('sportspay', [1, 20]);
    readAs(club, { notificationDelivery: 'never' });
    await world.advance({ seconds: (Date.parse(`${day(club, 1)}T07:00:00Z`) - world.ctx.now()) / 1000 });
    await pay(club, plan, { amount: 600 });

    expect(terms(await mirrored(club, plan))).toEqual([
      [1000, 'paid'],
      [401, 'scheduled'],
      [600, 'paid_offline'],
    ]);
  });

  const act = fc.record({
    amount: fc.integer({ min: 1, max: 1800 }),
    bounces: fc.boolean(),
    hours: fc.constantFrom(0, 1, 20),
    lost: fc.constantFrom('PU', 'PR', 'PA', 'GS'),
    fault: fc.constantFrom('lose_reply', 'lose_request'),
  });
  const stories = fc.sample(fc.array(act, { minLength: 3, maxLength: 3 }), { seed: 17, numRuns: 4 });

  it.each(stories.map((acts, i) => [i, acts]))('ends with the plan paid exactly, in story %i', async (i, acts) => {
    const { club, plan } = await planOn('sportspay', [1, 2]);
    readAs(club, i % 2 ? { ...ALTERNATIVE_READINGS, serverLagSeconds: 0 } : {});
    for (const { amount, bounces, hours, lost, fault } of acts) {
      await world.fault(lost, fault);
      await club.call('POST', `/plans/${plan.id}/offline-payments`, { amount });
      await world.advance({ hours, minutes: 10 });
      const now = await read(club, plan);
      if (bounces && now.offlinePayments.length > 0) await reverse(club, now, now.offlinePayments.length - 1);
    }
    world.sandbox.faults.clear();
    await world.advance({ days: 7 });

    const { status, total, offlinePayments } = await read(club, plan);
    const offline = sum(offlinePayments.map(({ amount, reversedOn }) => (reversedOn ? 0 : amount)));
    expect(offlinePayments.length).toBeGreaterThan(0);
    expect([status, total, offline + sum(await club.captured())]).toEqual(['completed', 2001, 2001]);
    expect(await agreedNet(club)).toBe(2001);
  });

  it('applies a part payment once when the reply is lost', async () => {
    const { club, plan } = await planOn('sportspay', [3]);
    await world.fault('PU', 'lose_reply');
    await pay(club, plan, { amount: 250 });
    await world.advance({ minutes: 5 });

    expect(await mirrored(club, plan)).toMatchObject({ total: 1000, paid: 250, offlinePayments: [{ amount: 250 }] });
  });
});
