import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Problem } from '#lib/base/core/problem.js';
import { HEADER, read, refusal } from './support.js';

const CLEAN = readFileSync('test/books/imports/fixtures/plans.csv', 'utf8');

const windows1252 = (text) => Buffer.from(text.replaceAll('œ', '\x9c').replaceAll('’', '\x92'), 'latin1');

/** One row for each value of a column. Gives what each was read as, or its error. */
function column(name, values, options = {}) {
  const good = {
    email: 'a@example.com',
    name: 'A',
    total: '100',
    count: '2',
    firstDueOn: '2027-02-01',
    every: 'month',
  };
  const lines = values.map((value) =>
    Object.values({ ...good, [name]: value })
      .map((cell) => `"${cell}"`)
      .join(),
  );
  const { rows, errors } = read([HEADER, ...lines].join('\n'), options);
  return values.map(
    (_, i) =>
      rows.find(({ row }) => row === i + 2)?.request.split[name] ?? errors.find(({ row }) => row === i + 2).message,
  );
}

const FRENCH = `Inscriptions 2027;;;;;;\r
\r
FRÉQUENCE;Nom ;Courriel;Total ($);Nombre de versements;Première échéance;Chandail\r
Mensuel;Hélène Côté;helene@example.com;1\u00a0250,50\u00a0$;5;03/02/2027;U9\r
;;;;;;\r
aux 2 semaines;O’Neil, Sam; sam@example.com ;300 $;3;25/01/2027;\r
hebdomadaire;Chloé Lecœur;chloe@example.com;99,95;2;4 mars 2027;U11\r
;;;;;;\r
`;

it.each([
  ['UTF-8 with a mark', `\ufeff${CLEAN}`],
  ['decomposed accents', CLEAN.normalize('NFD')],
  ['old Mac line ends', CLEAN.replaceAll('\n', '\r')],
  ['Windows-1252', windows1252(CLEAN)],
  ['UTF-16 with tabs', Buffer.from(`\ufeff${FRENCH.replaceAll(';', '\t')}`, 'utf16le')],
  ['big-endian UTF-16 with no mark', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['French Excel, with a title and empty rows', windows1252(FRENCH)],
  ["Excel's separator hint", `sep=;\n${FRENCH}`],
  ['a header repeated after a page break', CLEAN.replace('sam@', `${HEADER}\nsam@`)],
  ['a row of sums', `${CLEAN}Total,,1650.45,10,,`],
  ['no-break spaces and wide digits', CLEAN.replace('e C', 'e\u00a0C').replace('300', '３００')],
  ['a million empty rows at the end', CLEAN + ',\n'.repeat(1_000_000)],
])('reads %s as the same plans', (_name, file) => {
  const plans = ({ rows }) => rows.map(({ request, identity }) => ({ request, identity }));
  expect(read(file).errors).toEqual([]);
  expect(plans(read(file))).toEqual(plans(read(CLEAN)));
});

it('numbers rows as a spreadsheet does, and names columns as the file does', () => {
  const file = FRENCH.replace('Hélène Côté', '"Hélène\nCôté"').replace('99,95;2', 'gratuit;0').replace(' sam@', 'sam ');
  expect(read(file).errors.map(({ row, column }) => [row, column])).toEqual([
    [6, 'Courriel'],
    [7, 'Total ($)'],
    [7, 'Nombre de versements'],
  ]);
  expect(read(file).ignoredColumns).toEqual(['Chandail']);
});

it('adopts a row with a schedule, creates one without, and joins first and last names', () => {
  const file = `Prénom,Nom,Langue,Schedule_ID,email,total,count,first due,every
Léa,Roy,français,SCHED-00001,roy@example.com,100,2,2027-02-01,month
Max,Roy,,,roy@example.com,100,2,2027-02-01,month
,,,SCHED-00001`;
  const { rows, errors } = read(file);
  expect(rows.map(({ request }) => request)).toEqual([
    { scheduleId: 'SCHED-00001', customer: { email: 'roy@example.com', name: 'Léa Roy' }, locale: 'fr' },
    {
      customer: { email: 'roy@example.com', name: 'Max Roy' },
      split: { total: 10_000, count: 2, firstDueOn: '2027-02-01', every: 'month' },
    },
  ]);
  expect(errors).toEqual([{ row: 4, column: 'Schedule_ID', message: 'An earlier row has this schedule' }]);
});

describe('amounts', () => {
  it('reads what English and French people write', () => {
    const spellings = [
      '$1,250.50',
      '1 250,50 $',
      '1250,5',
      '1.250,50',
      "1'250.50",
      'CAD 1250.50',
      'CA$1,250.50',
      '1 250,50 $ CA',
      '$ 1250.5000',
      'C$1,250.50',
      '$1250.50 CDN',
      '1250.50 dollars',
    ];
    expect(column('total', spellings)).toEqual(spellings.map(() => 125_050));
    expect(column('total', ['1,250', '$1,250', '1 250'])).toEqual([125_000, 125_000, 125_000]);
  });

  it('reads back any amount that Intl formats', () => {
    const property = fc.property(
      fc.integer({ min: 2, max: 99_999_999 }),
      fc.constantFrom('en-CA', 'fr-CA', 'fr-FR', 'en-US', 'de-DE'),
      (cents, locale) => {
        const text = new Intl.NumberFormat(locale, { style: 'currency', currency: 'CAD' }).format(cents / 100);
        expect(column('total', [text])).toEqual([cents]);
      },
    );
    fc.assert(property, { seed: 7, numRuns: 300 });
  });

  it('refuses what is not certainly one amount of dollars', () => {
    const bad = [
      '-5',
      '(5.00)',
      '0',
      '1.250',
      '12.345,678',
      '1,25,0',
      '1,250,50',
      '1.2E+3',
      '5 €',
      'US$5',
      '10%',
      '1000000',
      '',
      '12 50',
      '$1,2000',
      '1,2000',
      '$1,20',
      '600 + tax',
    ];
    expect(column('total', bad)).toEqual(bad.map(() => expect.any(String)));
    expect(column('total', ['1,250', '9,95'])).toEqual([expect.stringContaining('two decimals'), 995]);
  });
});

describe('dates', () => {
  it('reads every spelling that has one meaning', () => {
    const spellings = [
      '2027/3/1',
      '20270301',
      '2027-03-01 00:00:00',
      '2027-03-01T00:00:00.000Z',
      '1er mars 2027',
      'lundi 1 mars 2027',
      'March 1st, 2027',
      'Monday, March 1, 2027',
      'Mar 1 2027',
      '01-Mar-27',
      '01MAR2027',
      '46447',
      "1 Mar '27",
      'the 1st of March 2027',
      'premier mars 2027',
      '1 mars 2027 à 9 h 30',
      '2027-03-01 (Monday)',
      '2027-03-01T05:00:00.000Z',
      'Mon Mar 01 2027 00:00:00 GMT-0500 (Eastern Standard Time)',
      '2027年3月1日',
    ];
    expect(column('firstDueOn', spellings)).toEqual(spellings.map(() => '2027-03-01'));
  });

  it('names the option for a date that reads two ways, and obeys it', () => {
    expect(column('firstDueOn', ['03/04/2027', '05/05/2027', '2027-02-13'])).toEqual([
      expect.stringContaining('dateOrder to day_first for 2027-04-03, or to month_first for 2027-03-04'),
      '2027-05-05',
      '2027-02-13',
    ]);
    expect(column('firstDueOn', ['03/04/2027', '13/04/2027'], { dateOrder: 'month_first' })).toEqual([
      '2027-03-04',
      expect.stringContaining('month_first'),
    ]);
    expect(column('firstDueOn', ['27-01-28'])).toEqual([expect.stringContaining('year_first for 2027-01-28')]);
  });

  it('lets the other dates settle the order, unless they disagree', () => {
    expect(column('firstDueOn', ['03/04/2027', '13/04/2027'])).toEqual(['2027-04-03', '2027-04-13']);
    expect(column('firstDueOn', ['3/4/27', '4/13/27'])).toEqual(['2027-03-04', '2027-04-13']);
    expect(column('firstDueOn', ['03/04/2027', '13/04/2027', '04/13/2027'])[0]).toContain('dateOrder');
  });

  it('refuses a date that is not real, or that cannot be scheduled', () => {
    const bad = ['2027-02-30', '15 janvier', 'janv-27', '2027-03-01T02:00:00Z', '2026-11-01', '2040-01-01', '########'];
    expect(column('firstDueOn', bad)).toEqual(
      bad.map(() => expect.stringMatching(/real date|days ago|years ahead|too narrow/)),
    );
    expect(read(`${HEADER}\na@example.com,A,500,120,2028-01-01,month`).errors).toMatchObject([{ column: 'count' }]);
  });
});

it('refuses a row that a separator or an encoding has damaged', () => {
  const rows = [
    'a@example.com,A,$1,250.50,2,2027-02-01,month',
    'a@example.com,Nguy?n,10,2,2027-02-01,month',
    'a@example.com,A,10,2,2027-02-01,bimensuel',
  ];
  const sheet = read([HEADER, ...rows].join('\n'));
  expect(sheet.rows).toEqual([]);
  expect(sheet.errors.map(({ column }) => column)).toEqual([null, 'name', 'every']);
});

it('names the cause when it cannot read a file', () => {
  const row = 'a@example.com,A,10,2,2027-02-01,month\n';
  const mac = Buffer.from(`${HEADER}\n${row.replace(',A,', ',H\x8el\x8fne,')}`, 'latin1');
  expect(refusal('')).toContain('empty');
  expect(refusal(HEADER)).toContain('no rows');
  expect(refusal(row)).toContain('No header row');
  expect(refusal(CLEAN.replace('count', 'size'))).toContain('lacks count');
  expect(refusal(CLEAN.replace('name', 'Courriel'))).toContain('both mean email');
  expect(refusal(CLEAN.replace('Sam"', 'Sam'))).toContain('Row 3 opens a quotation mark');
  expect(refusal(mac)).toMatch(/Line 2.*encoding/);
  expect(read(mac, { encoding: 'macintosh' }).rows[0].request.customer.name).toBe('Hélène');
  expect(refusal(Buffer.concat([Buffer.from(CLEAN), windows1252(row.replace('A', 'Zoé'))]))).toContain('not UTF-8');
  expect(refusal(`${HEADER}\n${row.repeat(10_001)}`)).toMatch(/413 too_many_rows.*10000/);
  expect(read(`${HEADER}\n${row.repeat(10_000)}`).rows).toHaveLength(10_000);
});

it('answers any damage to a file with rows, errors or a refusal', () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(34, 44, 10, 48))), { maxLength: 6 });
  const property = fc.property(edits, (changes) => {
    const bytes = Buffer.from(CLEAN);
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    try {
      const { rows, errors } = read(bytes);
      expect(rows.length + errors.length).toBeGreaterThan(0);
    } catch (error) {
      expect(error).toBeInstanceOf(Problem);
    }
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});
