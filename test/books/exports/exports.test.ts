import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { read as readWorkbook } from '@e965/xlsx';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { csvLines } from '#lib/books/exports/csv.js';
import { exportPart } from '#lib/books/exports/part.js';
import { exportWorkbook } from '#lib/books/exports/workbook.js';
import { dues, scratchDirectory } from '#test/cli/run.js';
import { CARDS, customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const table = (text, delimiter = ',') => parse(text, { bom: true, columns: true, delimiter });

it("exports payments for English and French Excel, by the merchant's dates", async () => {
  const club = await world.club({ locale: 'fr', timeZone: 'Pacific/Auckland' });
  const paid = await club.charge({
    amount: 125_050,
    customer: { ...customer, name: 'Côté, "Léa"' },
    orderId: '007',
    participant: { name: 'Noé' },
    description: '=1+1',
  });
  await club.post(`/payments/${paid.body.id}/refunds`, { amount: 5 });
  await world.advance({ days: 1 });
  await club.charge({ source: { oneTimeToken: await club.oneTimeToken(CARDS.noFunds) } });

  const english = await club.call('GET', '/exports/payments.csv?locale=en');
  expect(english.headers.get('content-disposition')).toBe('attachment; filename="payments.csv"');
  expect(table(english.text)).toMatchObject([
    {
      Date: '2027-01-12',
      Name: 'Côté, "Léa"',
      Amount: '1250.50',
      Refunded: '0.05',
      'Net collected': '1250.45',
      'Order id': "'007",
      Player: 'Noé',
      Description: "'=1+1",
    },
    { Date: '2027-01-13', Status: 'declined', 'Net collected': '0.00', Reason: 'The card has insufficient funds.' },
  ]);
  const french = (query) => club.get(`/exports/payments.csv?${query}`).then((text) => table(text, ';'));
  expect(await french('to=2027-01-12')).toMatchObject([{ État: 'réussi', Montant: '1250,50' }]);
  expect(await french('from=2027-01-13')).toMatchObject([{ Motif: 'Les fonds sont insuffisants.' }]);
  expect(await french('from=0001-01-01&to=9999-12-31')).toHaveLength(2);
  expect(await (await world.club()).get('/exports/payments.csv')).toMatch(/^Date,[^\n]*\r\n$/);
});

it('exports instalments and the past-due list', async () => {
  const club = await world.club();
  const plan = (total, firstDueOn) =>
    club.post('/plans', { customer, split: { total, count: 2, firstDueOn, every: 'month' } });
  const late = await plan(10_001, '2027-01-15');
  await club.post(`/plans/${late.id}/card`, {
    source: { oneTimeToken: await club.oneTimeToken(CARDS.savesButDeclines) },
  });
  await world.advance({ seconds: 1 });
  await plan(400, '2027-06-01');
  await world.advance({ days: 4 });

  const instalments = table(await club.get('/exports/instalments.csv?to=2027-06-01'));
  expect(instalments.map(({ Due, Amount, Status }) => [Due, Amount, Status])).toEqual([
    ['2027-01-15', '50.01', 'declined'],
    ['2027-02-15', '50.00', 'scheduled'],
    ['2027-06-01', '2.00', 'scheduled'],
  ]);
  expect(table(await club.get('/exports/past-due.csv'))).toMatchObject([
    { Since: '2027-01-15', 'Past due': '50.01', Balance: '100.01', 'Next step': 'retry', 'Plan id': late.id },
  ]);
});

it("lets no text become a formula, even in the other language's Excel", () => {
  const text = fc.string({ unit: fc.constantFrom(...'=+-@,;"\t\r\n a1＝') });
  const property = fc.property(fc.array(text, { minLength: 1 }), fc.constantFrom('en', 'fr'), (cells, locale) => {
    const line = csvLines([['first', ...cells]], locale);
    expect(line.split(/[,;\t\r\n]/).filter((cell) => /^"*[=+\-@＝]/.test(cell))).toEqual([]);
    const [, ...read] = parse(line, { delimiter: locale === 'fr' ? ';' : ',' })[0];
    expect(read.map((cell) => cell.replaceAll("'", ''))).toEqual(cells);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
  expect(csvLines([['Saint-Jean, U12 - A', { amount: 500, currency: 'JPY' }]], 'fr')).toBe(
    'Saint-Jean, U12 - A;500\r\n',
  );
});

it('keeps text that Excel would convert as text, and leaves the rest alone', () => {
  const converted = [
    '1.10',
    '1,5',
    'Sept 1',
    '1 mars',
    'Mar-27',
    '2027-01-15',
    '3/4',
    '10:30',
    '5%',
    '$20',
    '(12)',
    '1e3',
    'TRUE',
    '#N/A',
    '007',
  ];
  const plain = ['1042', 'U11', 'May', 'Marie 2', '2027 season', 'Mars Hill 5'];
  const written = (text) => parse(csvLines([[text]], 'en'))[0][0];
  expect(converted.map(written)).toEqual(converted.map((text) => `'${text}`));
  expect(plain.map(written)).toEqual(plain);
});

it('exports a workbook whose text is text, and whose amounts and dates are numbers', async () => {
  const club = await world.club();
  const details = { customer: { ...customer, name: 'Léa <&> _x0041_' }, orderId: '1.10', description: '=1+1' };
  const { createdAt } = (await club.charge({ amount: 125_050, ...details })).body;
  const out = join(scratchDirectory(), 'payments.xlsx');
  expect((await dues(world, ['export', 'payments', '--merchant', club.id, '--out', out])).code).toBe(0);
  const { A1, A2, B2, E2, G2, O2 } = readWorkbook(readFileSync(out)).Sheets.payments;
  expect([A1, A2, B2, E2, G2, O2]).toMatchObject([
    { v: 'Date' },
    { t: 'n', w: createdAt.slice(0, 10) },
    { t: 's', v: details.customer.name },
    { t: 's', v: '=1+1' },
    { t: 'n', v: 1250.5, w: '1,250.50' },
    { t: 's', v: '1.10' },
  ]);
  expect(E2.f).toBeUndefined();
});

it('refuses a list too long for one workbook', async () => {
  const page = async () => ({ data: Array(1_000).fill(1), nextCursor: 'more' });
  const source = { fileName: 'test.csv', columns: [['Id', 'ID', (n) => n]], page };
  await expect(exportWorkbook({ now: () => 0 }, source, { locale: 'en' })).rejects.toMatchObject({
    code: 'export_too_large',
  });
});

it.each([
  ['100,000 short records', 100_000, 120],
  ['a few huge ones', 110, 56_000],
])("splits %s into parts that fit Lambda's reply, and loses none", async (_name, count, length) => {
  const source = {
    fileName: 'test.csv',
    columns: [
      ['Id', 'ID', (n) => n],
      ['Text', 'Texte', () => `"${'é'.repeat(length / 2)}`],
    ],
    async page({ limit, cursor = '0' }) {
      const end = Math.min(count, Number(cursor) + limit);
      return {
        data: Array.from({ length: end - Number(cursor) }, (_, i) => Number(cursor) + i),
        nextCursor: end < count ? String(end) : null,
      };
    },
  };
  const part = (cursor) => exportPart({ now: () => 0 }, source, { locale: 'en' }, cursor);
  await expect(part(undefined)).rejects.toMatchObject({ code: 'export_too_large' });
  const ids = [];
  for (let cursor = 'start'; cursor !== undefined; ) {
    const reply = await part(cursor);
    expect(Buffer.byteLength(JSON.stringify(reply))).toBeLessThan(6_000_000);
    for (const id of reply.body.match(/^\d+/gm)) ids.push(Number(id));
    cursor = reply.headers['dues-next-cursor'];
  }
  expect(ids.length === count && ids.every((id, i) => id === i)).toBe(true);
});

it('refuses a whole file that takes too long, which the command then joins from parts', async () => {
  const club = await world.club();
  const oneTimeToken = await club.oneTimeToken();
  const { paymentMethodId } = (await club.charge({ source: { oneTimeToken } })).body;
  await world.advance();
  await Promise.all(Array.from({ length: 104 }, () => club.charge({ source: { paymentMethodId } })));
  await world.advance();
  const whole = await club.get('/exports/payments.csv');
  expect(table(whole)).toHaveLength(105);

  world.intercept = (services, name) => {
    let calls = 0;
    return name === 'api' ? { ...services, now: () => services.now() + 16_000 * calls++ } : services;
  };
  expect((await club.call('GET', '/exports/payments.csv')).body.code).toBe('export_too_large');
  const out = join(scratchDirectory(), 'payments.csv');
  expect((await dues(world, ['export', 'payments', '--merchant', club.id, '--out', out])).code).toBe(0);
  expect(readFileSync(out, 'utf8')).toBe(`\ufeff${whole}`);
});
