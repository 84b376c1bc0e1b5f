// A token works only on the terminal or environment that made it.
import { describe, expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { PROVIDERS, Season } from './season.js';

const world = useWorld();

function moveAccount({ club }: Season) {
  const { sportspay, spreedly } = club.settings;
  const moved = sportspay
    ? { sportspay: { ...sportspay, terminalId: `N${sportspay.terminalId.slice(1)}` } }
    : { spreedly: { ...spreedly, environmentKey: `new-${spreedly.environmentKey}` } };
  return club.must('PUT', '', { ...club.settings, ...moved });
}

const REFUSED = {
  status: 422,
  body: { code: 'payment_method_unusable', detail: expect.stringContaining('was saved on the gateway account') },
};

describe.each(PROVIDERS)('after a change of account on %s', (provider) => {
  it('refuses an old card for a new plan or payment, and takes it for an old plan', async () => {
    const season = await Season.begin(world, provider);
    const { club, customer } = season;
    const old = await season.plan([1], { card: null });
    const paid = await club.post('/payments', { amount: 500, customer, source: await season.sourceOf() });
    const saved = await season.saveCard();
    await moveAccount(season);
    const instalments = [{ dueOn: season.day(1), amount: 700 }];
    for (const paymentMethodId of [saved, paid.paymentMethodId]) {
      expect(await club.call('POST', '/plans', { customer, instalments, paymentMethodId })).toMatchObject(REFUSED);
      const payment = { amount: 600, customer, source: { paymentMethodId } };
      expect(await club.call('POST', '/payments', payment)).toMatchObject(REFUSED);
    }
    if (provider === 'spreedly') await club.post(`/payment-methods/${saved}/verify`);
    await club.post(`/plans/${old.id}/card`, { paymentMethodId: saved });
    await world.advance({ days: 1 });
    expect(await club.captured()).toEqual([500, 10_000]);
  });

  it('refuses a new card for an old plan, says why, and goes on with the card that it has', async () => {
    const season = await Season.begin(world, provider);
    const { club } = season;
    const old = await season.plan([1]);
    await moveAccount(season);
    const card = await season.newCard();
    const attach = (body) => club.call('POST', `/plans/${old.id}/card`, body);
    expect(await attach({ paymentMethodId: await season.saveCard(card) })).toMatchObject(REFUSED);
    expect((await attach(await season.sourceOf(card))).body.detail).toContain('does not know this token');
    await world.advance({ days: 1 });
    expect([(await season.read(old)).status, await club.captured()]).toEqual(['completed', [10_000]]);
  });
});
