import { read, utils, write } from '@e965/xlsx';
import { unzipSync, zipSync } from 'fflate';
import { expect, it } from 'vitest';
import { createClient } from '#lib/client/index.js';
import { useWorld } from '#test/support/world.js';
import { fixture, HEADER, importAll, preview } from './support.js';

const world = useWorld();
const TITLES = HEADER.split(',');
const row = (email, total, date = '2027-02-15') => [email, 'A', total, 2, date, 'month'];
const SHEET = 'xl/worksheets/sheet1.xml';

function workbook(sheets, change = (_book) => {}) {
  const book = utils.book_new();
  for (const [name, rows] of Object.entries(sheets)) utils.book_append_sheet(book, utils.aoa_to_sheet(rows), name);
  change(book);
  return write(book, { type: 'buffer', bookSST: true, cellStyles: true });
}

function withSheet(change) {
  const parts = unzipSync(fixture('workbook.xlsx'));
  return Buffer.from(
    zipSync({ ...parts, [SHEET]: Buffer.from(change(Buffer.from(parts[SHEET]).toString())) }, { level: 1 }),
  );
}

it.each(['workbook.xlsx', 'workbook-cents-hidden.xlsx'])("imports %s by its cells' values", async (name) => {
  const club = await world.club();
  const { rows, errors, outcomes, total } = await preview(club, fixture(name));
  expect(rows).toMatchObject([
    { customer: { name: 'Hélène Côté', id: '00123' }, split: { total: 120_000, firstDueOn: '2027-02-15' } },
    { split: { total: 125_050, count: 5, firstDueOn: '2027-03-01' } },
  ]);
  expect(errors).toMatchObject([{ row: 6, column: 'Total', message: expect.stringContaining('formula') }]);
  expect([outcomes.map(({ status }) => status), total]).toEqual([
    ['skipped', 'new', 'new', 'error', 'skipped'],
    245_050,
  ]);
  expect(await importAll(world, club, fixture(name), 'skipBadRows=true')).toMatchObject({
    created: 2,
    failed: 1,
    skipped: 2,
  });
});

it("takes a formula's result to the cent, and a long id whole", async () => {
  const { rows, warnings } = await preview(
    await world.club(),
    withSheet((xml) => xml.replace('<v></v>', '<v>564.98869999999</v>')),
  );
  expect(rows[2]).toMatchObject({ customer: { id: '202700001234567' }, split: { total: 56_499, every: 'twoWeeks' } });
  expect(warnings).toContainEqual({ row: 6, column: 'Total', message: expect.stringContaining('$564.99') });
});

it('follows errors, formats, merged cells, hidden rows and the dates of an old Mac', async () => {
  const rows = [
    TITLES,
    row('a@example.com', 1.25, { t: 'n', v: 44_971, z: 'd-mmm' }),
    row(null, 300),
    row('b@example.com', { t: 'e', v: 42 }),
    row('c@example.com', { t: 'n', v: 5, z: '#,##0.00 [$€-1]' }),
    row('d@example.com', 100),
    row('e@example.com', null),
  ];
  const bytes = workbook({ Plans: rows }, (book) => {
    book.Workbook = { WBProps: { date1904: true } };
    book.Sheets.Plans['!merges'] = ['A2:A3', 'C6:C7'].map(utils.decode_range);
    book.Sheets.Plans['!rows'] = [null, null, { hidden: true }];
  });
  const found = await preview(await world.club(), bytes);
  expect(found.rows.slice(0, 2)).toMatchObject([
    { split: { total: 125, firstDueOn: '2027-02-15' } },
    { customer: { email: 'a@example.com' } },
  ]);
  expect(found.errors.map(({ row, message }) => `${row} ${message}`)).toEqual(
    [/^4 .*#N\/A/, /^5 .*CAD/, /^7 .*empty/].map((pattern) => expect.stringMatching(pattern)),
  );
  expect(found.warnings).toContainEqual({ row: 3, column: null, message: expect.stringContaining('hidden') });
});

it('finds the one table, and asks which of several', async () => {
  const club = await world.club();
  const [u11, u13] = ['a', 'b'].map((name) => [TITLES, row(`${name}@example.com`, 100)]);
  expect(await preview(club, workbook({ Notes: [['Read me']], U11: u11, Empty: [] }))).toMatchObject({
    sheet: 'U11',
    sheets: ['Notes', 'U11'],
    warnings: [],
  });
  const both = workbook({ U11: u11, 'Équipe 13': u13 });
  for (const query of ['', 'sheet=U9'])
    expect(await preview(club, both, query)).toMatchObject({ code: 'sheet_required', sheets: ['U11', 'Équipe 13'] });
  expect(await preview(club, both, 'sheet=equipe+13')).toMatchObject({
    rows: [{ customer: { email: 'b@example.com' } }],
    warnings: [{ row: 0 }],
  });
});

it('refuses what unpacks too large, is cut short or is another format, and is not led astray by a huge range', async () => {
  const club = await world.club();
  const detail = async (bytes) => (await preview(club, bytes)).detail;
  expect(await detail(withSheet((xml) => xml + ' '.repeat(21_000_000)))).toContain('20 MB');
  expect(await detail(fixture('workbook.xlsx').subarray(0, 2_600))).toContain('cut short');
  expect(await detail(withSheet((xml) => xml.slice(0, 1_200)))).toContain('damaged');
  expect(await detail(zipSync({ 'content.xml': Buffer.from('<a/>') }))).toContain('.ods');
  expect(await detail(Buffer.from('d0cf11e0a1b11ae1', 'hex'))).toMatch(/\.xls file.*\.xlsx/);
  const everywhere = '<hyperlinks><hyperlink ref="A1:XFD1048576" location="A1"/></hyperlinks></worksheet>';
  const vast = withSheet((xml) => xml.replace('A1:G7', 'A1:XFD1048576').replace('</worksheet>', everywhere));
  expect((await preview(club, vast)).rows).toHaveLength(2);
});

it.each(['en', 'fr'])('reads every column of its own template in %s', async (locale) => {
  const club = await world.club();
  const client = createClient({ url: world.sandbox.url, apiKey: world.sandbox.apiKey }).merchant(club.id);
  const book = read(await client.getImportTemplate({ locale }));
  const filled = ['a@example.com', 'Pat', 'Leo', 'U11', 90, 3, '2027-02-15', 'month', 'Spring', 'fr'];
  utils.sheet_add_aoa(book.Sheets.Plans, [filled], { origin: 'A2' });
  expect(await client.createImport(write(book, { type: 'buffer' }), { dryRun: true })).toMatchObject({
    rows: [{ customer: { name: 'Pat' }, participant: { name: 'Leo' }, program: 'U11', locale: 'fr' }],
    ignoredColumns: [],
    warnings: [],
  });
});

it('lists the headers that it saw, and takes a mapping by letter or header', async () => {
  const club = await world.club();
  const line = 'a@example.com;90;3;2027-02-15;month';
  const file = `Our list\nWho;Bucks;Times;When;Every\n${line}`;
  expect(await preview(club, file)).toMatchObject({
    code: 'missing_columns',
    detail: expect.stringContaining('Who, Bucks, Times, When, Every'),
    headerRow: 2,
    columns: [{ letter: 'A', title: 'Who', column: null }, {}, {}, {}, { column: 'every' }],
  });
  const mapped = { rows: [{ split: { total: 9_000, count: 3 } }] };
  expect(await preview(club, file, 'columns=email:who,total:B,count:C,first due:When')).toMatchObject(mapped);
  expect(await preview(club, line, 'columns=email:A,total:B,count:C,first due:D,every:E')).toMatchObject(mapped);
  for (const columns of ['email:Z', 'mail:A', 'email'])
    expect((await preview(club, file, `columns=${columns}`)).detail).toMatch(/^columns/);
});

it('warns of a row that is crossed out, and of an unnamed child on two sheets', async () => {
  const club = await world.club();
  const parts = unzipSync(
    workbook({
      U11: [TITLES, row('a@example.com', 600)],
      U13: [TITLES, row('b@example.com', 600), row('A@example.com', 600)],
    }),
  );
  const edit = (name, change) => (parts[name] = Buffer.from(change(Buffer.from(parts[name]).toString())));
  let struck;
  edit('xl/styles.xml', (xml) => {
    struck = xml.split('<cellXfs')[1].match(/<xf /g).length;
    return xml
      .replace('</fonts>', '<font><strike/></font></fonts>')
      .replace('</cellXfs>', '<xf numFmtId="0" fontId="1"/></cellXfs>');
  });
  edit('xl/worksheets/sheet2.xml', (xml) => xml.replace(/<c r="B2"( s="\d+")?/, `<c r="B2" s="${struck}"`));
  const warningsOf = async (sheet) =>
    (await preview(club, zipSync(parts), `sheet=${sheet}`)).warnings
      .slice(1)
      .map(({ row, message }) => `${row} ${message}`);
  expect(await warningsOf('U13')).toEqual([
    expect.stringMatching(/^2 .*crossed out/),
    expect.stringMatching(/^3 .*another sheet/),
  ]);
  expect(await warningsOf('U11')).toEqual([expect.stringMatching(/^2 .*another sheet/)]);
});
