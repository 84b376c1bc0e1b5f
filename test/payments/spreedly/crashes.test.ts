// Spreedly would act on a second copy of any of these calls, so each must be looked up and never sent again.
import { describe, expect, it } from 'vitest';
import { dieAfter } from '#test/support/failures.js';
import { BOTH_READINGS, impatient, pay, spreedlyClub, watchCalls } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

describe.each(BOTH_READINGS)(
  'under %s reading of each open question, a worker that dies just after',
  (_name, readings) => {
    function newClub(settings?) {
      const permissive = { overRefunds: 'allowed', repeatedCaptures: 'allowed', repeatedVoids: 'allowed' };
      world.sandbox.spreedly.readings = { ...readings, ...permissive };
      return spreedlyClub(world, settings);
    }

    /** Makes the request, lets the sweep take over, and returns the payment as it then is. */
    async function afterCrash(club, action: string, request) {
      world.intercept = impatient(dieAfter('transport', ({ url }) => url.endsWith(`/${action}.json`)));
      const calls = watchCalls(club);
      expect((await request()).status).toBe(202);
      await world.advance({ minutes: 40 });
      expect(world.takeErrors()).toHaveLength(1);
      expect(calls.filter((call) => call.action === action)).toHaveLength(1);
      expect(await club.openReviews()).toEqual([]);
      const [{ id }] = (await club.get('/payments')).data;
      return club.get(`/payments/${id}`);
    }

    it('an authorization leaves one hold, which can be captured', async () => {
      const club = await newClub();
      const { id, status } = await afterCrash(club, 'authorize', () => pay(club, { capture: 'manual' }));
      expect([status, await club.ledger()]).toMatchObject(['authorized', [{ status: 'authorized', amount: 5000 }]]);
      world.intercept = undefined;
      await club.post(`/payments/${id}/capture`);
      expect(await club.captured()).toEqual([5000]);
    });

    it.each([
      ['capture', 'manual', { amount: 3000 }, 'succeeded', { status: 'captured', amount: 3000 }],
      ['void', 'manual', {}, 'voided', { status: 'voided' }],
      ['void', 'automatic', {}, 'voided', { status: 'voided' }],
    ])('a %s after %s capture ends as the books say', async (action, capture, body, status, line) => {
      const club = await newClub();
      const { id } = (await pay(club, { capture })).body;
      const payment = await afterCrash(club, action, () => club.call('POST', `/payments/${id}/${action}`, body));
      expect([payment, await club.ledger()]).toMatchObject([{ status, ...body }, [line]]);
    });

    it('a refund gives the money back once, and counts it against what is left', async () => {
      const club = await newClub();
      const { id } = (await pay(club)).body;
      const refund = () => club.call('POST', `/payments/${id}/refunds`, { amount: 3000 });
      expect((await afterCrash(club, 'credit', refund)).refundedAmount).toBe(3000);
      expect((await refund()).body.code).toBe('refund_too_large');
      expect(await club.captured('refund')).toEqual([3000]);
    });

    it('an offsite purchase finds its page again, and is paid once', async () => {
      const club = await newClub({ offsiteGatewayToken: 'stripe' });
      const source = { offsite: { methods: ['ideal'], returnUrl: 'https://club.example/' } };
      const { id, nextAction } = await afterCrash(club, 'purchase', () => pay(club, { source, currency: 'EUR' }));
      expect([nextAction.clientSecret, await club.ledger()]).toEqual([expect.stringContaining('_secret_'), []]);
      await world.must('POST', '/sandbox/bank', { transactionToken: nextAction.transactionToken });
      await world.advance({ minutes: 1 });
      expect([(await club.get(`/payments/${id}`)).status, await club.captured()]).toEqual(['succeeded', [5000]]);
    });
  },
);
