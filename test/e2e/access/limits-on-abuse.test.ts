import { describe, expect, it } from 'vitest';
import { CARDS, customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

describe('card testing', () => {
  it('stops one key for one merchant after its limit of declines, for ten minutes', async () => {
    const [club, other] = [await world.club({ declineLimit: 3 }), await world.club()];
    const { secret: key } = await world.must('POST', '/v1/keys', { name: 'site', scopes: ['write'] });
    const bad = async () => ({ oneTimeToken: await club.oneTimeToken(CARDS.expired) });
    expect((await club.charge({}, { key })).status).toBe(201);
    for (let i = 0; i < 2; i += 1) expect((await club.charge({ source: await bad() }, { key })).status).toBe(402);
    expect((await club.call('POST', '/payment-methods', { customer, source: await bad() }, { key })).status).toBe(402);

    const refused = await club.charge({}, { key });
    expect([refused.status, refused.body.code, refused.headers.get('retry-after')]).toEqual([
      429,
      'too_many_declines',
      '600',
    ]);
    expect(await club.ledger()).toHaveLength(3);
    expect([(await other.charge({}, { key })).status, (await club.charge()).status]).toEqual([201, 201]);
    await world.advance({ minutes: 10 });
    expect((await club.charge({}, { key })).status).toBe(201);
  });

  it.each([
    ['customer', (i) => ({ customer: { email: `Tester+${i}@example.com` } })],
    ['ip', (i) => ({ customer: { email: `tester-${i}@example.com` }, ip: `2001:db8:0:1::${i}` })],
  ])('stops one %s first, so that other families can still pay', async (_by, tester) => {
    const club = await world.club({ declineLimit: 8 });
    const statuses = [];
    for (let i = 0; i < 9; i += 1) {
      const source = { oneTimeToken: await club.oneTimeToken(CARDS.expired) };
      const tried =
        i % 2 ? club.charge({ source, ...tester(i) }) : club.call('POST', '/payment-methods', { source, ...tester(i) });
      statuses.push((await tried).status);
    }
    expect(statuses).toEqual([...Array(4).fill(402), ...Array(5).fill(429)]);
    expect((await club.charge({ ip: '2001:db8:0:2::1' })).status).toBe(201);
  });
});

describe('the notification URL', () => {
  const post = async (url) => (await fetch(url, { method: 'POST', body: 'TYPE=N' })).status;

  it("refuses a wrong secret and another merchant's, and can be replaced", async () => {
    const [club, other] = [await world.club(), await world.club()];
    const { notificationUrl } = club.merchant;
    expect([
      await post(notificationUrl),
      await post(`${notificationUrl}0`),
      await post(notificationUrl.replace(club.id, other.id)),
    ]).toEqual([200, 404, 404]);

    const replace = () => club.post('/rotate-notification-url', {}, { idempotencyKey: 'k' });
    const fresh = (await replace()).notificationUrl;
    expect([
      (await replace()).notificationUrl,
      (await club.must('PUT', '', { name: 'Renamed' })).notificationUrl,
    ]).toEqual([fresh, fresh]);
    expect([await post(notificationUrl), await post(fresh)]).toEqual([404, 200]);
  });
});
