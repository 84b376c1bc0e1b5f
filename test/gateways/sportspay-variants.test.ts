// Replies that the vendor's documentation allows and the simulator never gives.
import { describe, expect, it } from 'vitest';
import { CARDS, customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const NO_RECORDS = { CODE: '8340', TEXT: 'NO RECORDS' };

/** `rewrite` gets the request's fields and the reply's, and returns the reply as an object or as text. */
function rewriteReplies(rewrite) {
  world.intercept = (services) => ({
    ...services,
    async transport(request) {
      const delivery = await services.transport(request);
      if (delivery.kind !== 'reply' || delivery.status !== 200) return delivery;
      const reply = rewrite(JSON.parse(request.body), JSON.parse(delivery.body));
      return { ...delivery, body: typeof reply === 'string' ? reply : JSON.stringify(reply) };
    },
  });
}

const openCheckout = (club) => club.post('/checkouts', { amount: 4000, customer, returnUrl: 'http://127.0.0.1/done' });

async function reconcile(club) {
  const { id } = await club.post('/reconciliations');
  await world.advance();
  return (await club.get(`/reconciliations/${id}`)).payments;
}

describe('a hosted page', () => {
  it('is captured when its amount comes back as a bare number', async () => {
    const club = await world.club();
    rewriteReplies((_request, reply) => JSON.stringify(reply).replace(/"(\d+\.\d\d)"/g, '$1'));
    expect((await club.payCheckout(await openCheckout(club))).status).toBe('complete');
    expect(await club.captured()).toEqual([4000]);
  });

  it("tells the platform of suspected fraud, but not the payer's browser", async () => {
    const club = await world.club();
    rewriteReplies((_request, reply) => (reply.CODE === '0205' ? { ...reply, TEXT: 'SUSPECTED FRAUD' } : reply));
    const checkout = await openCheckout(club);
    expect((await club.payCheckout(checkout, CARDS.noFunds)).decline.code).toBe('suspected_fraud');
    const seen = await club.must('GET', `/checkouts/${checkout.id}`, undefined, { key: checkout.clientToken });
    expect([seen.status, seen.decline.code]).toEqual(['declined', 'declined']);
  });
});

describe('a void whose answer is lost', () => {
  async function voided(fault, { daysLater = 0 } = {}) {
    const club = await world.club();
    const { id } = (await club.charge()).body;
    await world.advance({ days: daysLater });
    await world.fault('Void', fault);
    expect((await club.call('POST', `/payments/${id}/void`)).status).toBe(202);
    await world.advance({ minutes: 70 });
    return { club, payment: await club.get(`/payments/${id}`) };
  }

  it('is found although its record has no invoice', async () => {
    rewriteReplies(({ TYPE, INV }, reply) => (TYPE === 'Q' && INV ? NO_RECORDS : reply));
    const { club, payment } = await voided('lose_reply');
    expect([payment.status, await club.captured()]).toEqual(['voided', []]);
  });

  it('goes to a person, and allows no refund, if it only took the charge off the list', async () => {
    rewriteReplies(({ TYPE }, reply) => (TYPE === 'Q' ? NO_RECORDS : reply));
    const { club, payment } = await voided('lose_reply');
    expect(payment).toMatchObject({ status: 'unknown', refundableAmount: 0 });
    expect(await club.openReviews()).toMatchObject([{ type: 'payment_unknown', objectId: payment.id }]);
  });

  it('has failed if the charge is still listed, however old that is', async () => {
    const { club, payment } = await voided('lose_request', { daysLater: 3 });
    expect([payment.status, payment.attempts[1].status, await club.captured()]).toEqual([
      'succeeded',
      'failed',
      [5000],
    ]);
  });
});

describe('the reconciliation', () => {
  it("books a portal refund that bears its sale's reference", async () => {
    const club = await world.club();
    const { id, attempts } = (await club.charge()).body;
    const [{ reference }] = attempts;
    world.sandbox.sportspay.portalRefund(club.terminalId, reference, 5000);
    rewriteReplies((_request, reply) => ({
      ...reply,
      TRANS: reply.TRANS?.map((row) => ({ ...row, REFNUM: reference })),
    }));
    await reconcile(club);
    expect((await club.get('/payments')).data).toMatchObject([{ id, refundedAmount: 5000, refundableAmount: 0 }]);
    expect(await club.openReviews()).toEqual([]);
  });

  it.each([
    ['completes', (reply) => reply, 'complete', 'late_approval'],
    ['flags', ({ TRANS }) => ({ CODE: TRANS ? '0000' : '9006', TRANS }), 'reversed', 'unmatched_charge'],
  ])('%s a checkout that was captured although it was said to be reversed', async (_does, later, after, type) => {
    const club = await world.club();
    rewriteReplies((_request, reply) => (reply.ACK === 'Y' ? { CODE: '9008', TEXT: 'NOT CAPTURED' } : reply));
    const { id, status } = await club.payCheckout(await openCheckout(club));
    expect([status, await club.captured()]).toEqual(['reversed', [4000]]);
    rewriteReplies((_request, reply) => later(reply));
    await reconcile(club);
    expect((await club.get(`/checkouts/${id}`)).status).toBe(after);
    expect(await club.openReviews()).toMatchObject([{ type, objectId: id }]);
  });

  it('takes an empty list for a day without transactions', async () => {
    const club = await world.club();
    rewriteReplies((_request, reply) => (reply.CODE === '8340' ? { CODE: '0000', TEXT: 'OK', TRANS: [] } : reply));
    expect((await reconcile(club)).unreachable).toBe(0);
  });
});
