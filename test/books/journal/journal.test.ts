import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { read, update } from '#lib/base/records/store.js';
import { checkRecords } from '#lib/books/audit/checks.js';
import { enter, readSources } from '#lib/books/journal/enter.js';
import { entryIdOf, linesOf } from '#lib/books/journal/entry.js';
import { post } from '#lib/books/journal/post.js';
import { consumerKind } from '#lib/events/log/consumer.js';
import { writeUnits } from '#test/bench/cost/meter.js';
import { day, newPlan } from '#test/plans/support.js';
import { CARDS, customer } from '#test/support/club.js';
import { dyingAt } from '#test/support/interference.js';
import { pay, spreedlyClub } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';
import { agreedNet, balancesOf, cents, checkWithHledger, hledger, journalOf, rowsOf, sum } from '../support.js';

const world = useWorld();

const clubOf = ({ id }) => ({ id, timeZone: 'America/Toronto' });
const split = { group: 'LEAGUE', terminalId: 'TEST9999', amount: 700 };
const cheque = (id: string, date: string, program?: string) => ({
  id: entryIdOf('offline_payment', id),
  date,
  type: 'offline_payment' as const,
  objectId: id,
  currency: 'CAD',
  program,
  lines: linesOf({ undeposited: 100, income: -100 }),
});

async function removeItems(club, ...prefixes: string[]) {
  const remove = [];
  for await (const { pk, sk } of world.sandbox.account.dynamo.scan())
    if (prefixes.some((prefix) => pk.startsWith(`${prefix}#${club.id}`))) remove.push({ pk, sk });
  await world.ctx.table.writeMany({ remove });
  return remove.length;
}

async function audit(club) {
  await club.post('/reconciliations');
  await world.advance({ minutes: 1 });
  return (await club.openReviews()).map(({ type, summary }) => `${type}: ${summary}`);
}

describe('the journal', () => {
  it('has one entry for each movement, and every figure agrees with it', async () => {
    const club = await world.club();
    const platformFee = { amount: 300, paidBy: 'merchant' };
    const { id } = (await club.charge({ amount: 10_000, program: 'U11', platformFee, reporting: { splits: [split] } }))
      .body;
    await club.post(`/payments/${id}/refunds`, { amount: 2000, platformFee: 100 });
    await club.post(`/payments/${(await club.charge({ platformFee })).body.id}/void`);
    await club.charge({ platformFee, source: { oneTimeToken: await club.oneTimeToken(CARDS.noFunds) } });
    await club.charge({ capture: 'manual' });
    const dispute = await club.post(`/payments/${id}/disputes`, { amount: 1500 });
    await club.post(`/payments/${id}/disputes/${dispute.id}/resolve`, { outcome: 'won' });
    await club.post(`/payments/${id}/disputes`, { amount: 400 });
    const plan = await newPlan(club, [-3, 40], { card: null, program: 'U13' });
    const [bounced] = (await club.post(`/plans/${plan.id}/offline-payments`, { amount: 1000 })).offlinePayments;
    await club.post(`/plans/${plan.id}/offline-payments/${bounced.id}/reverse`);
    await club.post(`/plans/${plan.id}/offline-payments`, { amount: 250, method: 'cash', paidOn: day(club, -2) });
    const entries = await journalOf(club);

    expect(
      entries
        .map(({ type }) => type)
        .sort()
        .join(' '),
    ).toBe('chargeback chargeback chargeback_won offline_payment offline_payment payment payment refund reversal void');
    expect(entries[0]).toMatchObject({ date: day(club, -2), objectId: plan.id });
    expect(entries.map(({ lines }) => sum(lines.map(({ amount }) => amount)))).toEqual(Array(10).fill(0));
    expect(balancesOf(entries)).toEqual({
      clearing: 6700,
      undeposited: 250,
      income: -10_250,
      refunds: 2000,
      platform_fees: 200,
      splits: 700,
      disputes: 400,
    });
    expect(await agreedNet(club)).toBe(8250);
    expect(sum((await rowsOf(club, 'payments.csv')).map((row) => cents(row['Platform fee'])))).toBe(200);
    expect((await club.get('/reports/programs')).data).toMatchObject([
      { program: 'U11', collected: 10_000, refunded: 2000, net: 8000, disputed: 400, owed: 0 },
      { program: 'U13', collected: 250, net: 250, owed: 1751 },
    ]);
    expect((await club.get(`/reports/programs?to=${day(club, -1)}`)).data).toMatchObject([
      { program: 'U13', net: 250 },
    ]);
    expect((await club.get('/reports/receivables')).data).toMatchObject([
      { customer, overdue: 750, days1To30: 750, notYetDue: 1001 },
    ]);
    expect((await club.get('/offline-payments')).data).toMatchObject([
      { amount: 1000, reversedOn: day(club, 0) },
      { amount: 250, customer },
    ]);
    expect((await rowsOf(club, 'payments.csv?program=U13')).map((row) => row.Status)).toEqual([
      'paid offline',
      'reversed',
    ]);
    expect((await club.get(`/search?q=${bounced.id}`)).data).toMatchObject([{ plan: { id: plan.id } }]);
    expect(await audit(club)).toEqual([]);
  });

  it('never changes a closed month, and outlives erasure', async () => {
    const club = await spreedlyClub(world);
    const [paidOn, { id }] = [day(club, 0), (await pay(club, { description: 'For Sam' })).body];
    await world.advance({ days: 27 });
    const january = () => club.get(`/exports/journal.csv?to=${paidOn.slice(0, 8)}31`);
    const before = await january();
    await club.post(`/payments/${id}/refunds`, { amount: 500, reason: 'Sam left' });
    const plan = await newPlan(club, [5], { card: null, customer: { email: 'other@example.com' } });
    await club.post(`/plans/${plan.id}/offline-payments`, { amount: 300, paidOn });
    const entries = await journalOf(club);
    await club.post('/erasures', { email: customer.email });
    await world.advance({ minutes: 10 });

    expect(await january()).toBe(before);
    expect(entries.map(({ type, date, originalDate }) => [type, date, originalDate])).toEqual([
      ['payment', paidOn, null],
      ['refund', day(club, 0), null],
      ['offline_payment', day(club, 0), paidOn],
    ]);
    expect((await club.get(`/payments/${id}`)).customer.email).not.toBe(customer.email);
    expect(await journalOf(club)).toEqual(entries);
  });

  it('enters money from before it existed by itself, once', async () => {
    const club = await world.club();
    await club.post(`/payments/${(await club.charge()).body.id}/refunds`, { amount: 1200 });
    await club.post(`/plans/${(await newPlan(club, [9], { card: null })).id}/offline-payments`, { amount: 400 });
    const entries = await journalOf(club);
    await removeItems(club, 'journal', 'journal-shelf', 'journal-entry', 'journal-totals', 'journal-owed');

    await Promise.all([club.get('/overview'), club.get('/journal'), club.get('/reports/programs')]);
    expect(await journalOf(club)).toEqual(entries);
    expect((await club.get('/reports/programs')).data).toMatchObject([{ net: 4200, owed: 600 }]);
  });

  it('stores and sums an entry once, wherever its writer dies', async () => {
    const club = await world.club();
    await journalOf(club);
    let points = 0;
    for (let hasDied = true; hasDied; points += 1) {
      hasDied = false;
      const entries = [cheque(`a${points}`, day(club, 0)), cheque(`b${points}`, day(club, -1))];
      const dying = dyingAt(world.ctx, points + 1, () => void (hasDied = true));
      await post({ ...world.ctx, table: dying.table }, clubOf(club), entries).catch(() => undefined);
      await Promise.all([post(world.ctx, clubOf(club), entries), post(world.ctx, clubOf(club), entries)]);
    }

    expect(points).toBeGreaterThan(8);
    expect(await journalOf(club)).toHaveLength(2 * points);
    expect((await club.get('/reports/programs')).data).toMatchObject([{ net: 200 * points }]);
  });

  it('costs a payment at most 3 write units in a batch of ten', async () => {
    const club = await world.club();
    const payments = await Promise.all(Array.from({ length: 10 }, (_, i) => club.charge({ program: `Under ${i}` })));
    await journalOf(club);
    await removeItems(club, 'journal-entry');
    const { table } = world.ctx;
    // The follower's own position is one more.
    let units = 1;
    const metered = Object.assign(Object.create(null), {
      get: (key) => table.get(key),
      getMany: (keys) => table.getMany(keys),
      async put(item, version) {
        const before = await table.get({ pk: item.pk, sk: item.sk });
        units += writeUnits(before, item);
        return table.put(item, version);
      },
      writeMany(changes) {
        units += sum(changes.put.map((item) => writeUnits(undefined, item)));
        return table.writeMany(changes);
      },
    });
    const sources = await readSources(
      world.ctx,
      club.id,
      payments.map(({ body }) => body.id),
    );

    expect(await enter({ ...world.ctx, table: metered }, clubOf(club), sources)).toHaveLength(10);
    expect(units).toBeLessThanOrEqual(30);
  });
});

describe('the daily audit', () => {
  it('enters what is missing, and asks a person about it and about totals that differ', async () => {
    const club = await world.club();
    await club.charge();
    const entries = await journalOf(club);
    await removeItems(club, 'journal-shelf', 'journal-entry');

    expect((await audit(club)).sort()).toEqual([
      expect.stringContaining('books_differ: The journal had no entry for a payment'),
      expect.stringContaining('are not the sum of its entries'),
    ]);
    expect(await journalOf(club)).toEqual(entries);
  });

  it('asks nobody about an entry whose event is in the log and has not reached the journal', async () => {
    const club = await world.club();
    const lost = (await club.charge()).body;
    await world.advance();
    const position = { merchantId: club.id, id: 'dues.journal' };
    const before = (await read(world.ctx, consumerKind, position)).state;
    const onItsWay = (await club.charge()).body;
    await world.advance();
    // As a publisher leaves things when it has emptied the outbox and not yet told the followers.
    await removeItems(club, 'journal-shelf', 'journal-entry');
    await update(world.ctx, consumerKind, position, () => ({ state: before }));
    await checkRecords(world.ctx, await loadMerchant(world.ctx, club.id), [lost.id, onItsWay.id]);

    expect(await journalOf(club)).toHaveLength(2);
    expect(await club.openReviews()).toMatchObject([{ type: 'books_differ', objectId: lost.id }]);
  });

  it('finds an entry that no record calls for, and one that does not balance', async () => {
    const club = await world.club();
    const lopsided = { ...cheque('b', day(club, 0)), lines: linesOf({ income: -1 }) };
    await post(world.ctx, clubOf(club), [cheque('a', day(club, 0)), lopsided]);

    expect((await audit(club)).map((text) => text.replace(/.* of \S+ /, '')).sort()).toEqual([
      'does not balance.',
      'is not what its record says.',
    ]);
  });
});

describe('the files', () => {
  const AWKWARD = [
    'U11  AA',
    'U11 AA',
    'Élite: filles; 2e',
    '=1+1',
    '(camp)',
    'a\u00a0\u00a0b',
    '__proto__',
    '50% "off", #1',
  ];

  it.skipIf(!hledger)('are accepted by hledger, with awkward programs kept apart', async () => {
    const club = await world.club({ accounts: { income: { name: 'Fees: type: X; all' } } });
    for (const program of AWKWARD) await club.charge({ program });

    expect(await checkWithHledger(club)).toHaveLength(AWKWARD.length + 1);
    expect((await club.get('/reports/programs')).data.map(({ program }) => program).sort()).toEqual(AWKWARD.toSorted());
  });

  it("keep Spreedly's clearing apart from SportsPay's, which deposits empty", async () => {
    const club = await spreedlyClub(world, {}, { sportspay: {} });
    await club.post(`/payments/${(await pay(club)).body.id}/refunds`, { amount: 500 });
    await club.charge({ amount: 700 });
    await world.advance();
    const clearing = async (file, name, amount) =>
      (await rowsOf(club, file))
        .filter((row) => row[name].includes('Clearing'))
        .map((row) => `${row[name]} ${row[amount]}`)
        .sort();

    expect((await club.get('/reports/programs')).data).toMatchObject([{ net: 5200, viaSpreedly: 4500 }]);
    expect(await clearing('quickbooks.csv', 'Account Name', 'Debits')).toEqual([
      'Card Clearing (Spreedly) 45.00',
      'Card Clearing 7.00',
    ]);
    expect(await club.get('/exports/journal.ledger')).toContain('    assets:spreedly:clearing  -5.00 CAD');
    await club.must('PATCH', '', { accounts: { spreedlyClearing: { name: 'Stripe Clearing' } } });
    expect(await clearing('xero.csv', 'Description', '*AccountCode')).toEqual([
      'Card Clearing 1050',
      'Stripe Clearing 1055',
    ]);
    expect(await clearing('journal.csv', 'Account name', 'Amount')).toEqual([
      'Card Clearing 7.00',
      'Stripe Clearing -5.00',
      'Stripe Clearing 50.00',
    ]);
    expect([await agreedNet(club), await audit(club)]).toEqual([5200, []]);
  });

  it("use the club's names and codes, and keep Xero's to 300 lines each", async () => {
    const club = await world.club();
    await club.must('PATCH', '', {
      accounts: { undeposited: { code: '0090' }, programs: { P0: { name: 'Fees:Tots', code: '4010' } } },
    });
    await club.must('PATCH', '', { accounts: { undeposited: { name: 'Cheques' } } });
    await post(
      world.ctx,
      clubOf(club),
      Array.from({ length: 160 }, (_, i) => cheque(`c${i}`, day(club, 0), `P${i}`)),
    );

    expect(
      (await rowsOf(club, 'quickbooks.csv?program=P0')).map((row) => [
        row['Account Name'],
        row.Debits,
        row.Credits,
        row.Class,
      ]),
    ).toEqual([
      ['Cheques', '1.00', '', 'P0'],
      ['Fees:Tots', '', '1.00', 'P0'],
    ]);
    expect((await rowsOf(club, 'xero.csv?program=P0')).map((row) => row['*AccountCode'])).toEqual(['0090', '4010']);
    expect((await club.call('GET', '/exports/xero.csv')).body.code).toBe('export_too_large');
    const sizes = [];
    for (let cursor = 'start'; cursor; ) {
      const { text, headers } = await club.call('GET', `/exports/xero.csv?cursor=${cursor}`);
      const rows = parse(text, { columns: true });
      sizes.push([rows.length, sum(rows.map((row) => cents(row['*Amount'])))]);
      cursor = headers.get('dues-next-cursor');
    }
    expect(sizes).toEqual([
      [298, 0],
      [22, 0],
    ]);
  });
});
