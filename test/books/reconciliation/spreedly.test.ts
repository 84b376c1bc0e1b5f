import { describe, expect, it } from 'vitest';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { load } from '#lib/base/records/store.js';
import { lookUpAttempt } from '#lib/payments/look-up.js';
import { paymentKind } from '#lib/payments/record.js';
import { recordResult } from '#lib/payments/record-result.js';
import { BOTH_READINGS, pay, spreedlyClub, tokensOf, watchCalls } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

async function reconcile(club) {
  await world.advance({ minutes: 2 });
  const { id } = await club.post('/reconciliations');
  await world.advance();
  return (await club.get(`/reconciliations/${id}`)).payments;
}

/** What someone does past Dues, in a dashboard or from another program. */
async function pastDues({ settings: { spreedly } }, path: string, transaction = {}) {
  const response = await fetch(`${world.sandbox.spreedly.origin}/v1${path}.json`, {
    method: 'POST',
    headers: {
      authorization: `Basic ${btoa(`${spreedly.environmentKey}:${spreedly.accessSecret}`)}`,
      'content-type': 'application/json',
    },
    body: JSON.stringify({ transaction: { currency_code: 'CAD', ...transaction } }),
  });
  expect(response.ok).toBe(true);
}

describe.each(BOTH_READINGS)(
  "under %s reading of each open question, the reconciliation of Spreedly's books",
  (_name, readings) => {
    it('books a capture and a refund that were made elsewhere, once, and the refund cap counts them', async () => {
      world.sandbox.spreedly.readings = { ...readings };
      const club = await spreedlyClub(world);
      const { id, attempts } = (await pay(club, { capture: 'manual' })).body;
      await pastDues(club, `/transactions/${attempts[0].transactionId}/capture`, { amount: 4000 });
      expect(await reconcile(club)).toMatchObject({ checked: 2, repaired: 1 });
      const capture = (await club.get(`/payments/${id}`)).attempts[1];
      await pastDues(club, `/transactions/${capture.transactionId}/credit`, { amount: 1500 });
      await reconcile(club);
      await world.advance({ days: 2 });
      expect((await club.post(`/payments/${id}/refunds`, {})).amount).toBe(2500);
      expect([await club.captured('refund'), await club.openReviews()]).toEqual([[1500, 2500], []]);
    });
  },
);

describe("the reconciliation of Spreedly's books", () => {
  it('finds a purchase that the network doubled, and does not count its reversal against the payment', async () => {
    const club = await spreedlyClub(world);
    await world.fault('Purchase', 'duplicate');
    const { id } = (await pay(club)).body;
    await world.advance({ days: 1 });
    const reviews = await club.openReviews();
    expect(reviews).toMatchObject([{ type: 'double_charge', objectId: id, amount: 5000 }]);
    await pastDues(club, `/transactions/${reviews[0].reference}/credit`);
    await reconcile(club);
    expect([(await club.get(`/payments/${id}`)).refundableAmount, await club.openReviews()]).toEqual([5000, reviews]);
  });

  it('finds a doubled purchase although its first runs met an outage of three days', async () => {
    const club = await spreedlyClub(world);
    await world.fault('Purchase', 'duplicate');
    const { id } = (await pay(club)).body;
    await world.fault('List', 'outage', 10_000);
    await world.advance({ days: 3 });
    world.sandbox.faults.clear();
    await reconcile(club);
    expect(await club.openReviews()).toMatchObject([{ type: 'double_charge', objectId: id }]);
  });

  it.each(['look-up', 'reconciliation'])('has one item for a double charge that the %s finds first', async (first) => {
    const club = await spreedlyClub(world);
    await world.fault('Purchase', 'duplicate');
    const { id } = (await pay(club)).body;
    await world.advance();
    if (first === 'reconciliation') await reconcile(club);
    // A look-up that ran beside the sender, and found both.
    const record = await load(world.ctx, paymentKind, { merchantId: club.id, id });
    const [attempt] = record.state.attempts;
    const unanswered = { ...attempt, transactionId: undefined, tries: undefined };
    const found = await lookUpAttempt(world.ctx, await loadMerchant(world.ctx, club.id), record.state, unanswered);
    await recordResult(world.ctx, record, attempt.reference, found);
    await reconcile(club);

    expect(found.tries).toMatchObject([{ status: 'succeeded' }, { status: 'succeeded' }]);
    expect(await club.openReviews()).toMatchObject([{ type: 'double_charge', objectId: id, amount: 5000 }]);
  });

  it('replaces the item for a possible double charge once the books show that it was one', async () => {
    const recover = { gatewayTokens: ['silent', 'answering'], allowSecondBackup: true };
    const club = await spreedlyClub(world, { recover });
    world.sandbox.spreedly.setGatewayBehaviour(club.settings.spreedly.gatewayToken, 'soft_decline');
    world.sandbox.spreedly.setGatewayBehaviour('silent', 'timeout_charged');
    await pay(club);
    await world.advance({ minutes: 70 });
    expect(await club.openReviews()).toMatchObject([{ type: 'possible_double_charge' }]);
    world.sandbox.spreedly.readings.unknownResultResolvesItself = true;
    await reconcile(club);

    expect(await club.openReviews()).toMatchObject([{ type: 'double_charge' }]);
    await world.advance({ hours: 7 });
    expect(await club.openReviews()).toMatchObject([{ type: 'double_charge' }]);
  });

  it("flags a stranger's charge on the merchant's gateway, and none of a merchant that shares the environment", async () => {
    const club = await spreedlyClub(world);
    const neighbour = await spreedlyClub(world, club.settings.spreedly);
    await pay(neighbour);
    const transaction = { amount: 77, payment_method_token: (await tokensOf(club)).spreedlyToken };
    await pastDues(club, `/gateways/${club.settings.spreedly.gatewayToken}/purchase`, transaction);
    await reconcile(club);
    expect(await club.openReviews()).toMatchObject([{ type: 'unmatched_charge', amount: 77 }]);
  });

  it('books a refund of a payment that a person decided, whose transaction Dues never learnt', async () => {
    const club = await spreedlyClub(world);
    await world.fault('List', 'outage', 1e6);
    await world.fault('Purchase', 'lose_reply');
    const { id } = (await pay(club)).body;
    await club.post(`/payments/${id}/resolve`, { outcome: 'succeeded', note: 'Seen in the dashboard.' });
    world.sandbox.faults.clear();
    const [{ token }] = world.sandbox.spreedly.ledger(club.settings.spreedly.environmentKey);
    await pastDues(club, `/transactions/${token}/credit`, { amount: 1500 });
    await reconcile(club);
    expect([(await club.get(`/payments/${id}`)).refundedAmount, await club.captured('refund')]).toEqual([1500, [1500]]);
  });

  it('corrects a charge that shows up after even the last look-up', async () => {
    const club = await spreedlyClub(world);
    world.sandbox.spreedly.readings.listLagSeconds = 30 * 3600;
    await world.fault('Purchase', 'lose_reply');
    const { id } = (await pay(club)).body;
    await world.advance({ hours: 29 });
    expect((await club.get(`/payments/${id}`)).status).toBe('failed');
    await world.advance({ days: 2 });
    expect([(await club.get(`/payments/${id}`)).status, await club.openReviews()]).toMatchObject([
      'succeeded',
      [{ type: 'late_approval' }],
    ]);
  });

  it('reads each day only what is new, and after an outage what it had missed', async () => {
    const club = await spreedlyClub(world);
    await pay(club);
    await world.advance({ days: 2 });
    const calls = watchCalls(club, { withReconciliation: true });
    expect([(await reconcile(club)).checked, calls.length]).toEqual([0, 1]);
    await pay(club);
    await world.fault('List', 'outage', 100);
    const { id } = await club.post('/reconciliations');
    await world.advance({ hours: 1 });
    expect((await club.get(`/reconciliations/${id}`)).payments.unreachable).toBe(1);
    world.sandbox.faults.clear();
    expect((await reconcile(club)).checked).toBe(1);
  });
});
