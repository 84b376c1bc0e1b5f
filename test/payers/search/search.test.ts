import { describe, expect, it } from 'vitest';
import { emailKey } from '#lib/base/core/email-key.js';
import { ERASED_CUSTOMER } from '#lib/base/core/fields.js';
import { objectsOfCustomer, removeFromSearch } from '#lib/payers/search/customers.js';
import { searchFollower } from '#lib/payers/search/follower.js';
import { CARDS } from '#test/support/club.js';
import { countTableCalls } from '#test/support/table-calls.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const zoe = { email: 'Zoe.Parent@Example.com', name: 'Zoé D’Amour-Lebœuf' };
const split = { total: 9000, count: 3, every: 'month', firstDueOn: '2027-06-01' };

async function pay(club, customer, body = {}, card = CARDS.approves) {
  const { body: reply } = await club.charge({
    customer,
    source: { oneTimeToken: await club.oneTimeToken(card) },
    ...body,
  });
  await world.advance({ seconds: 1 });
  return (reply.payment ?? reply).id;
}

async function find(club, q, more = {}) {
  const ids = [];
  let cursor;
  do {
    const page = await club.get(`/search?${new URLSearchParams({ q, ...more, ...(cursor && { cursor }) })}`);
    ids.push(...page.data.map((result) => result[result.type].id));
    cursor = page.nextCursor;
  } while (cursor);
  return ids;
}

/** Fills the index as events would, for payments that have no record. */
function index(club, customers, from = 0) {
  const events = customers.map((customer, i) => ({
    type: 'payment.succeeded',
    objectType: 'payment',
    objectId: `pay_${String(from + i).padStart(24, '0')}`,
    data: { customer, createdAt: '2027-02-01T00:00:00Z' },
  }));
  return searchFollower.take(world.ctx, { merchantId: club.id, events, folded: undefined });
}

describe('search', () => {
  it('finds payments and plans by name, address, order, last four and id, within one merchant', async () => {
    const [club, other] = [await world.club(), await world.club()];
    const declined = await pay(club, zoe, { orderId: 'Reg 7/B' }, CARDS.noFunds);
    const paid = await pay(club, zoe, { orderId: 'Reg 7/B' });
    const plan = (await club.post('/plans', { customer: zoe, split })).id;
    const nameless = await pay(club, { email: 'jp.hockey@example.com' }, {}, '5454545454545454');
    const wang = await pay(club, { email: 'w@example.com', name: '王 小明' }, {}, '5454545454545454');
    await pay(other, zoe, { orderId: 'Reg 7/B' });
    const all = [plan, paid, declined];
    const expected = {
      ...Object.fromEntries(
        ['zoe', 'ZOÉ', 'Zoe\u0301', 'leboeuf zo', "d'amour", 'amour', 'z lebœ', ' zoe.parent@example.COM '].map((q) => [
          q,
          all,
        ]),
      ),
      'Reg 7/B': [paid, declined],
      '•••• 1111': [paid],
      hockey: [nameless],
      'jp.hockey@ex': [nameless],
      王: [wang],
      [plan]: [plan],
      ...Object.fromEntries(['zoey', 'x leboeuf', 'zoe hockey', '0000', '#', 'no@example.com'].map((q) => [q, []])),
    };
    for (const [q, ids] of Object.entries(expected)) expect([q, await find(club, q)]).toEqual([q, ids]);
    expect(await find(club, 'zoe', { type: 'plan' })).toEqual([plan]);
    expect(await find(other, plan)).toEqual([]);
  });

  it('finds a plan by the number of any of its cheques, until its payer is erased', async () => {
    const club = await world.club();
    // With no receipt, nothing but the payment's own event tells the index.
    await club.must('PATCH', '', { followUp: { receipts: false } });
    const plan = (await club.post('/plans', { customer: zoe, split, program: 'Team 12' })).id;
    await world.advance({ seconds: 1 });
    for (const note of ['Cheque #00417', 'chq5521 from her aunt', 'e-Transfer CA8x7Y'])
      await club.post(`/plans/${plan}/offline-payments`, { amount: 100, note });
    await world.advance({ seconds: 1 });
    for (const q of ['417', '0417', 'Chèque n° 00417', '5521', 'ca8x7y', '12', 'zoe', zoe.email])
      expect([q, await find(club, q)]).toEqual([q, [plan]]);
    expect([await find(club, '41'), await find(club, '417', { type: 'payment' })]).toEqual([[], []]);
    await club.post(`/plans/${plan}/cancel`);
    await club.post('/erasures', { email: zoe.email });
    await world.advance({ minutes: 10 });
    expect([await find(club, '417'), await objectsOfCustomer(world.ctx, club.id, zoe.email)]).toEqual([[], []]);
  });

  it("follows a plan's card, and gives each result once across pages", async () => {
    const club = await world.club();
    const marie = { email: 'marie@example.com', name: 'Marie Martin' };
    const plan = (await club.post('/plans', { customer: marie, split })).id;
    for (const card of ['5454545454545454', CARDS.approves]) {
      await club.post(`/plans/${plan}/card`, { oneTimeToken: await club.oneTimeToken(card) });
      await world.advance();
    }
    expect([await find(club, '5454'), await find(club, '1111')]).toEqual([[], [plan]]);
    const ids = [plan];
    for (const customer of [marie, { ...marie, name: 'Marc Martin' }, { email: 'm@example.com', name: 'Mario' }]) {
      ids.push(await pay(club, customer));
    }
    for (const limit of [1, 2, 50]) expect((await find(club, 'mar', { limit })).sort()).toEqual(ids.toSorted());
    expect((await club.call('GET', '/search?q=mar&cursor=AAAA')).status).toBe(422);
  });

  it('gets past more leads and postings than one page reads, with no more reads in a larger index', async () => {
    const club = await world.club();
    const customer = { email: 'busy@example.com', name: 'Sam Smith' };
    const id = await pay(club, customer);
    const others = (count, from, name) =>
      Array.from({ length: count }, (_, i) => ({ email: `${from + i}@example.com`, name }));
    await index(club, [...Array(130).fill(customer), ...others(210, 0, 'Al Smith')]);
    expect([await find(club, customer.email), await find(club, 'sam smith')]).toEqual([[id], [id]]);
    const reads = async () => {
      const { calls, intercept } = countTableCalls();
      world.intercept = intercept;
      for (const q of [customer.email, 'al', 'sam']) await club.get(`/search?q=${q}`);
      world.intercept = undefined;
      return [calls.reads, calls.itemsRead];
    };
    const before = await reads();
    await index(club, [...Array(50).fill(customer), ...others(50, 1_000, 'Al Smith')], 1_000);
    expect(await reads()).toEqual(before);
  });

  it('does not index what has been erased', async () => {
    const club = await world.club();
    await index(club, [ERASED_CUSTOMER, zoe]);
    const counts = [ERASED_CUSTOMER, zoe].map(
      async ({ email }) => (await objectsOfCustomer(world.ctx, club.id, email)).length,
    );
    expect(await Promise.all(counts)).toEqual([0, 1]);
  });

  it('writes four small items for a new customer and one for a known one, with nothing personal in them', async () => {
    const club = await world.club();
    const { calls, intercept } = countTableCalls();
    world.intercept = intercept;
    const written = () => calls.written.splice(0).filter(({ pk }) => pk.startsWith('search-'));
    const customer = { email: 'pat@example.com', name: 'Patricia Tremblay' };
    await pay(club, customer, { orderId: 'order-1' });
    const first = written();
    expect(first).toHaveLength(4);
    expect(JSON.stringify(first)).not.toMatch(/pat|tremblay|example|order-1/i);
    const id = await pay(club, customer);
    expect(written()).toHaveLength(1);
    await club.post(`/payments/${id}/refunds`);
    await club.post('/consumers/dues.search/reset', { offset: 'earliest' });
    await world.advance();
    expect(written()).toEqual([]);
  });

  it("lists a customer's objects, and removes every entry of one object or of all", async () => {
    const club = await world.club();
    const { calls, intercept } = countTableCalls();
    world.intercept = intercept;
    const first = await pay(club, zoe);
    const second = await pay(club, { ...zoe, name: 'Luc Parent' });
    const checkout = await club.post('/checkouts', { amount: 100, customer: zoe, returnUrl: 'http://localhost/' });
    await world.advance({ seconds: 1 });
    const plan = await club.post('/plans', { customer: zoe, split });
    await world.advance();
    const email = zoe.email.toLowerCase();
    expect((await objectsOfCustomer(world.ctx, club.id, email)).map(({ id }) => id)).toEqual([
      first,
      second,
      checkout.id,
      plan.id,
    ]);
    await removeFromSearch(world.ctx, club.id, { family: emailKey(email), objectId: second });
    expect([await find(club, 'luc'), await find(club, '1111')]).toEqual([[], [first]]);
    const entries = calls.written.filter(({ pk }) => pk.startsWith('search-'));
    expect(await world.ctx.table.getMany(entries)).not.toEqual([]);
    await removeFromSearch(world.ctx, club.id, { family: emailKey(email) });
    expect(await world.ctx.table.getMany(entries)).toEqual([]);
  });
});
