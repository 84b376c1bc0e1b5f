import { expect, it } from 'vitest';
import { agreedNet, checkWithHledger, hledger } from '#test/books/support.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const sum = (amounts) => amounts.reduce((total, amount) => total + amount, 0);

it("plays a sample season whose totals equal the gateway's books and the plans themselves", async () => {
  const club = await world.club();
  await world.must('POST', '/sandbox/season', { merchantId: club.id });
  const [totals] = (await club.get('/overview')).currencies;
  const monthly = (measure) => sum(totals.months.map((month) => month[measure]));
  // One charge was made in the gateway's portal, and is in front of a person.
  const reviews = await club.openReviews();
  expect(reviews).toMatchObject([{ type: 'unmatched_charge' }]);
  expect(monthly('charged') + reviews[0].amount).toBe(sum(await club.captured()));
  expect(monthly('refunded')).toBe(sum(await club.captured('refund')));
  const plans = (await club.get('/plans')).data;
  const running = plans.filter(({ status }) => status !== 'needs_card');
  expect(monthly('expected') + totals.pastDue).toBe(sum(running.map(({ balance }) => balance)));
  expect(totals).toMatchObject({ pastDuePlans: 3, pastDue: 63_300, recovered: 95_000 });
  expect(await agreedNet(club)).toBe(totals.collected);
  const deposits = (await club.get('/deposits')).data;
  expect(deposits.length).toBeGreaterThan(3);
  expect(deposits.filter(({ unexplained }) => unexplained !== 0)).toEqual([]);
  if (hledger) expect(await checkWithHledger(club)).toContain('revenues:U11:income');

  const { url } = await club.post('/family-links', { email: 'amelie.exemple@example.com' });
  const page = await (await fetch(url)).text();
  expect(page).toMatch(/Refund policy[^]*unplayed weeks[^]*mailto:/);
  const logo = await fetch(/<img src="([^"]+)"/.exec(page)[1]);
  expect([logo.status, logo.headers.get('content-type')]).toEqual([200, 'image/svg+xml']);

  const now = world.sandbox.now();
  await world.must('POST', '/sandbox/season', { merchantId: club.id, once: true });
  expect([world.sandbox.now(), (await club.get('/plans')).data.length]).toEqual([now, plans.length]);
}, 240_000);

it('refuses a merchant that is not on SportsPay', async () => {
  const { id: merchantId } = await world.club({ sportspay: null });
  expect((await world.call('POST', '/sandbox/season', { merchantId })).status).toBe(422);
});
