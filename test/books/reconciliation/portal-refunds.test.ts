import { describe, expect, it } from 'vitest';
import { sumAmounts } from '#lib/base/core/money.js';
import { ALTERNATIVE_READINGS, DEFAULT_READINGS } from '#sandbox/simulators/sportspay/index.js';
import { atGateway, day, newPlan, read, readAs } from '#test/plans/support.js';
import { CARDS } from '#test/support/club.js';
import { dieAfter } from '#test/support/failures.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const OTHER_CARD = '5454545454545454';

const inPortal = (club, { reference }, amount) =>
  world.sandbox.sportspay.portalRefund(club.terminalId, reference, amount);

/** As another program would, with a reference and an invoice tag of its own choosing. */
async function refundAs(club, REF, AMT, INV?, card = CARDS.approves) {
  await atGateway(club, undefined, { TYPE: 'R', REF, AMT, INV, TOKEN: await club.oneTimeToken(card) });
}

async function reconcile(club) {
  await world.advance({ minutes: 1 });
  await club.post('/reconciliations');
  await world.advance();
}

/** Staff refund all that Dues still lets them. Returns what the gateway has then kept. */
async function keptAfterRefundingAll(club) {
  for (const { id } of (await club.get('/payments')).data) await club.call('POST', `/payments/${id}/refunds`, {});
  const total = async (kind) => sumAmounts((await club.captured(kind)).map((amount) => ({ amount })));
  return (await total('charge')) - (await total('refund'));
}

async function refundedOf(club, plan) {
  const paid = (await read(club, plan)).instalments.filter(({ paymentId }) => paymentId);
  return Promise.all(paid.map(async ({ paymentId }) => (await club.get(`/payments/${paymentId}`)).refundedAmount));
}

describe.each([
  ['assumed', DEFAULT_READINGS],
  ['alternative', { ...ALTERNATIVE_READINGS, referenceGuard: 'batch' }],
])('under the %s readings, the refund cap counts', (_name, readings) => {
  async function newClub() {
    const club = await world.club();
    readAs(club, readings);
    return club;
  }

  async function paidOff() {
    const club = await newClub();
    const plan = await newPlan(club, [100, 110, 120]);
    await club.post(`/plans/${plan.id}/pay-off`);
    return { club, plan };
  }

  it("an instalment's refund, once, on the payment of that amount", async () => {
    const { club, plan } = await paidOff();
    const { reference } = inPortal(club, plan.instalments[1], 1001);
    await reconcile(club);
    await world.advance({ days: 2 });
    expect(await refundedOf(club, plan)).toEqual([0, 1001, 0]);
    expect(await club.openReviews()).toMatchObject([{ type: 'unmatched_refund', objectId: plan.id, reference }]);
    expect(await keptAfterRefundingAll(club)).toBe(0);
  });

  it('several refunds of one plan, and one that spans instalments, though the run dies between two', async () => {
    const { club, plan } = await paidOff();
    for (const amount of [1500, 700, 700]) inPortal(club, plan.instalments[0], amount);
    world.intercept = dieAfter('put', ({ pk, state }) => pk.startsWith('payment#') && state.includes('HQ-'));
    await reconcile(club);
    await world.advance({ minutes: 15 });
    expect(world.takeErrors()).not.toEqual([]);
    expect((await refundedOf(club, plan)).reduce((sum, amount) => sum + amount)).toBe(2900);
    expect(await keptAfterRefundingAll(club)).toBe(0);
  });

  it("each refund under the sale's own reference, even two of one amount", async () => {
    const club = await newClub();
    const { id, attempts } = (await club.charge()).body;
    for (const AMT of ['10.00', '10.00', '5.00']) {
      await world.advance({ days: 1 });
      await refundAs(club, attempts[0].reference, AMT);
      await reconcile(club);
    }
    await world.advance({ days: 2 });
    expect([(await club.get(`/payments/${id}`)).refundedAmount, await club.openReviews()]).toEqual([2500, []]);
    expect(await keptAfterRefundingAll(club)).toBe(0);
  });
});

it('does not book a refund on an instalment that was charged after it', async () => {
  const club = await world.club();
  const plan = await newPlan(club, [1, 2]);
  await world.advance({ days: 1 });
  inPortal(club, plan.instalments[0], 300);
  await world.advance({ days: 1 });
  expect(await refundedOf(club, plan)).toEqual([300, 0]);
});

it("books an adopted schedule's refund by its invoice tag, unless the card differs or two plans have that tag", async () => {
  const club = await world.club();
  const plans = [];
  for (const [i, INVOICE] of ['ORDER1', 'SEASON', 'SEASON'].entries()) {
    const SCHEDID = `LEGACY-00004${i}`;
    const card = { TOKEN: await club.oneTimeToken(), CUSTNAME: 'Sam', CUSTEMAIL: 'sam@example.com' };
    const PYMTS = [{ DATE: day(club, 1).replaceAll('-', ''), AMT: '40.00' }];
    await atGateway(club, 'CS', { SCHEDID, INVOICE, PYMTS, ...card });
    plans.push(await club.post('/plans/adopt', { scheduleId: SCHEDID }));
  }
  await world.advance({ days: 1 });
  await refundAs(club, 'REFUND-0001', '15.00', 'ORDER1');
  await refundAs(club, 'REFUND-0002', '7.00', 'ORDER1', OTHER_CARD);
  await refundAs(club, 'REFUND-0003', '9.00', 'SEASON');
  await reconcile(club);
  expect(await Promise.all(plans.map((plan) => refundedOf(club, plan)))).toEqual([[1500], [0], [0]]);
  const reviews = (await club.openReviews()).map(({ reference, objectId }) => [reference, objectId]);
  expect(reviews.sort()).toEqual([
    ['REFUND-0001', plans[0].id],
    ['REFUND-0002', null],
    ['REFUND-0003', null],
  ]);
});

it('tells a person when two refunds of one day together pass their sale', async () => {
  const club = await world.club();
  const { id, attempts } = (await club.charge()).body;
  for (const amount of [3000, 3000]) inPortal(club, attempts[0], amount);
  await reconcile(club);
  expect(await club.get(`/payments/${id}`)).toMatchObject({ refundedAmount: 6000, refundableAmount: 0 });
  expect(await club.openReviews()).toMatchObject([{ type: 'unmatched_refund', objectId: id, amount: 3000 }]);
});

it('does not take the void of a refund for the void of the sale whose reference it bears', async () => {
  const club = await world.club();
  const { id, attempts } = (await club.charge()).body;
  await world.advance({ days: 1 });
  await refundAs(club, attempts[0].reference, '10.00');
  await atGateway(club, undefined, { TYPE: 'M', REF: attempts[0].reference });
  await reconcile(club);
  expect([(await club.get(`/payments/${id}`)).status, await club.captured()]).toEqual(['succeeded', [5000]]);
  expect(await club.openReviews()).toMatchObject([{ type: 'unmatched_refund', objectId: id }]);
});
