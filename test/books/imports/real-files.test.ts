// Files as treasurers keep them.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fixture, HEADER, read, refusal } from './support.js';

const ANN = 'ann@example.com,Ann Abel,600.00,3,2027-02-15,month';
const requests = (file, options = {}) => read(file, options).rows.map(({ request }) => request);
const faults = (file) => read(file).errors.map(({ row, message }) => `${row} ${message}`);
const withHeader = (from, to, row = ANN) => `${HEADER.replace(from, to)}\n${row}`;
const split = (file) => requests(file)[0]?.split ?? faults(file)[0];

describe('every row is accounted for', () => {
  it('reads a second table by its own header', () => {
    const { rows, skipped } = read(fixture('two-teams.csv'));
    expect(rows.map(({ row, request }) => [row, request.locale])).toEqual([
      [3, undefined],
      [4, undefined],
      [8, 'fr'],
    ]);
    expect(skipped.map(({ row, reason }) => `${row} ${reason}`)).toEqual(['1 title', '6 note', '7 header']);
    const reordered = `${HEADER}\n${ANN}\nTotal (cents),Courriel,Count,Every,Start date\n5000,bob@example.com,2,week,2027-03-01`;
    expect(requests(reordered)[1]).toMatchObject({ customer: { email: 'bob@example.com' }, split: { total: 5_000 } });
  });

  it.each([
    ',,1200.00,,,',
    'TOTAL,,"$1,200",6,,',
    ',U11 total,1200,,,',
    'Sous-total U9,,1200',
    ',,0,0,,',
    ',,,3,2027-02-15,month',
    'U13 Girls',
    '-----',
    'Questions? Write to treasurer@example.com any time',
    'Prices include tax, ice, and socks',
  ])('skips %j, and says so', (line) => {
    const { rows, errors, skipped } = read(`${HEADER}\n${ANN}\n${line}\n${ANN.replace('ann', 'bob')}`);
    expect([rows.length, errors, skipped]).toMatchObject([2, [], [{ row: 3 }]]);
  });

  it.each([',Sum Yi Wong,600,,,', ',Total Smith,600,3,,month', ',Bob Bell,600,,,', 'bob@example.com'])(
    'takes %j for a person',
    (line) => {
      expect(read(`${HEADER}\n${ANN}\n${line}`)).toMatchObject({
        skipped: [],
        errors: expect.arrayContaining([expect.objectContaining({ row: 3 })]),
      });
    },
  );

  it('reads the samples of a sum and of a person named Sum', () => {
    expect(read(fixture('unlabelled-sum.csv'))).toMatchObject({
      rows: { length: 2 },
      errors: [],
      skipped: [{ row: 4, reason: 'sum' }],
    });
    expect(read(fixture('person-named-sum.csv')).errors.map(({ column }) => column)).toEqual(['email', 'first due']);
  });

  it('refuses a payer above the header, and passes over a note in the margin', () => {
    expect(faults(`${ANN}\n${HEADER}\n${ANN}`)).toEqual([expect.stringMatching(/^1 .*above the header/)]);
    expect(read(`${HEADER},,\n${ANN},,called twice`)).toMatchObject({ errors: [], warnings: [{ row: 2 }] });
    expect(faults('email,count,first due,every,total,\na@example.com,3,2027-02-15,month,1,250.50')[0]).toContain(
      'more cells',
    );
  });

  it('holds for any mixture of such lines', () => {
    const line = fc.constantFrom(
      ANN,
      HEADER,
      `${HEADER},team`,
      '',
      ',,',
      'U11',
      ',,1200',
      'Total,,5',
      ',Bob,,,,',
      'x,y,1,2,3,4,5,6',
      ',,(cents)',
    );
    const property = fc.property(fc.array(line, { maxLength: 12 }), (more) => {
      const lines = [HEADER, ...more, ANN];
      const { rows, errors, skipped } = read(lines.join('\n'));
      const listed = [...rows, ...skipped].map(({ row }) => row).concat([...new Set(errors.map(({ row }) => row))]);
      expect(listed.sort((a, b) => a - b)).toEqual(
        lines.flatMap((text, i) => (i > 0 && /[^,]/.test(text) ? i + 1 : [])),
      );
    });
    fc.assert(property, { seed: 7, numRuns: 200 });
  });
});

describe('headers', () => {
  const pat = {
    customer: { email: 'pat@example.com', name: 'Pat Morgan' },
    split: { total: 60_000, count: 3, firstDueOn: '2027-02-15', every: 'month' },
  };

  it.each([
    'Parent Name,Parent Email,Total Fees,# of Payments,Start Date,Payment Frequency',
    "Guardian,Parent's E-mail Address,Amount Owing,No. of Installments,1st Payment Date,How often?",
    'Nom du parent,Courriel du parent,Montant dû,Nbre de versements,Date de début,Fréquence des paiements',
    'Responsable,Adresse électronique,Frais d’inscription,Nb paiements,Date du 1er paiement,Périodicité',
    'payerName,contact_email,registrationFee,paymentCount,startDate,interval',
  ])('reads %s', (header) => {
    expect(requests(`${header}\nPat Morgan,pat@example.com,600,3,2027-02-15,Monthly`)).toEqual([pat]);
  });

  it('tells the player from the payer, and repeats no name', () => {
    expect(requests(fixture('name-and-first-name.csv'))).toEqual([pat]);
    const labelled = { ...pat, participant: { name: 'Leo Roy' }, program: 'U11' };
    for (const header of [
      'Player First Name,Player Last Name,Division,Parent',
      'Prénom,Nom,Équipe,Nom du parent',
      'First name,Last name,Team,Name (parent)',
    ])
      expect(
        requests(
          `${header},email,total,count,first due,every\nLeo,Roy,U11,Pat Morgan,pat@example.com,600,3,2027-02-15,month`,
        ),
      ).toEqual([labelled]);
  });

  it("takes a parent's first and last names before the plain ones, and no telephone number for a name", () => {
    const header = 'First name,Last name,Parent first name,Parent last name';
    expect(requests(withHeader('name', header, ANN.replace('Ann Abel', 'Leo,Roy,Pat,Morgan')))).toMatchObject([
      { customer: { name: 'Pat Morgan' }, participant: { name: 'Leo Roy' } },
    ]);
    expect(requests(`${HEADER},Contact\n${ANN},555-0100`)[0].customer.name).toBe('Ann Abel');
  });

  it('prefers an exact header, chooses between no two equals, and warns of money that it does not take off', () => {
    expect(read(`${HEADER},Amount,Paid\n${ANN},5,100`)).toMatchObject({
      rows: [{ request: { split: { total: 60_000 } } }],
      ignoredColumns: ['Amount', 'Paid'],
      warnings: [{ column: 'Paid' }],
    });
    expect(refusal(`${withHeader('total', 'Fee').replace('name', 'Amount')}`)).toContain('both mean total');
    expect(refusal(withHeader('total', 'Total (paid)'))).toContain('lacks total. It has: email, name, Total (paid)');
  });

  it('counts what a header says in brackets', () => {
    expect(split(fixture('header-hint-cents.csv')).total).toBe(60_000);
    for (const title of ['total_cents', 'Montant [¢]', 'Amount in cents'])
      expect(split(withHeader('total', title, ANN.replace('600.00', '60000'))).total).toBe(60_000);
    expect(split(`${HEADER}\n,,(cents)\n${ANN.replace('600.00', '60000')}`).total).toBe(60_000);
    expect(split(withHeader('total', 'Total (cents)'))).toContain('written as dollars');
    expect(split(withHeader('total', 'Total (dollars and cents)')).total).toBe(60_000);
    expect(split(withHeader('total', 'Total ($ CAD)')).total).toBe(60_000);
    expect(split(withHeader('total', 'Total (USD)'))).toContain('Must be in CAD');
    expect(split(withHeader('total', 'Total ($000)'))).toContain('scale');
    expect(split(withHeader('total', 'Amount (per month)')).total).toBe(180_000);
    expect(read(withHeader('total', 'Total (before tax)')).warnings).toMatchObject([{ row: 1 }]);
    expect(split(withHeader('every', 'Every (weeks)', ANN.replace('month', '2'))).every).toBe('twoWeeks');
    expect(split(fixture('instalment-amount-as-count.csv'))).toMatchObject({ total: 60_000, count: 6 });
    expect(split(withHeader('count', 'Instalments $', ANN.replace(',3,', ',250,')))).toContain('exactly');
    expect(split(`${HEADER}\n${ANN.replace(',3,', ',100.00,')}`)).toContain('looks like an amount');

    const dated = read(fixture('header-hint-date-order.csv'));
    expect(dated.rows.map(({ request }) => request.split.firstDueOn)).toEqual(['2027-04-03', '2027-04-05']);
    expect(dated.errors).toMatchObject([{ row: 4 }]);
    for (const [hint, date] of [
      ['(JJ/MM/AAAA)', '04-03'],
      ['m/d/yyyy', '03-04'],
      ['[month first]', '03-04'],
    ])
      expect(
        split(withHeader('first due', `First due ${hint}`, ANN.replace('2027-02-15', '03/04/2027'))).firstDueOn,
      ).toBe(`2027-${date}`);
  });
});

describe('cells', () => {
  it('cleans an address, or names what is wrong with it', () => {
    expect(requests(fixture('email-litter.csv')).map(({ customer }) => customer.email)).toEqual(
      [...'abcde'].map((letter) => `${letter}@example.com`),
    );
    expect(faults(fixture('email-litter.csv'))).toEqual([expect.stringContaining('two dots')]);
    expect(faults(fixture('two-emails.csv'))).toEqual([expect.stringContaining('more than one address')]);
    expect(faults(`${HEADER}\n"ann@example,com"${ANN.slice(15)}`)[0]).toContain('follows the @');
  });

  it.each([
    '#N/A',
    '#REF!',
    '#VALEUR!',
    'Err:502',
    '####',
    '2.027E+14',
    '2027000012345670000',
    '1-Mar',
    '0',
    '=VLOOKUP(A2)',
  ])('refuses the mangled id %s', (id) =>
    expect(read(`${HEADER},customer id\n${ANN},${id}`).errors).toMatchObject([{ column: 'customer id' }]),
  );

  it('lets no two people share an id', () => {
    const ids = (a, b) => read(`${HEADER},customer id\n${ANN},${a}\n${ANN.replace(/ann/gi, 'Bob')},${b}`);
    expect(read(fixture('customer-id-na.csv')).errors).toHaveLength(2);
    expect(ids('120000', '120000').errors).toHaveLength(2);
    expect(ids('n/a', 'n/a').rows.map(({ request }) => request.customer.id)).toEqual([undefined, undefined]);
    expect(ids('="007"', "'008").rows.map(({ request }) => request.customer.id)).toEqual(['007', '008']);
  });

  it('reads the ordinary, and refuses a slipped digit or garbled accents', () => {
    expect(requests(fixture('canadian-dollars.csv')).map(({ split }) => split.total)).toEqual([60_000, 60_000]);
    expect(requests(fixture('link-in-description.csv'))[0].description).toBe('See https://example.com/p?id=3');
    expect(split(fixture('paid-in-full.csv'))).toMatchObject({ total: 60_000, count: 1 });
    expect(split('email,amount,payments,due date\na@example.com,50,one,2027-02-15')).toMatchObject({
      total: 5_000,
      count: 1,
    });
    expect(refusal('email,amount,payments,due date\na@example.com,50,3 payments,2027-02-15')).toContain('lacks every');
    expect(read(fixture('typo-extra-zero.csv')).errors).toMatchObject([{ column: 'total' }]);
    expect(faults(`${HEADER}\n${ANN.replace('Ann', 'HÃ©lÃ¨ne')}`)[0]).toContain('garbled');
    expect(faults(`${HEADER},currency\n${ANN},USD`)[0]).toContain('Must be CAD');
    expect(read([HEADER, ANN, ANN.replace('ann', 'b'), ANN.replace('600', '6000')].join('\n')).warnings).toMatchObject([
      { row: 4 },
    ]);
  });
});

describe('legacy encodings', () => {
  const named = (bytes) => Buffer.from(`${HEADER}\n${ANN.replace('Ann Abel', bytes)}`, 'latin1');

  it.each([
    ['macintosh', 'Beno\x94t Mu\x96oz', 'Benoît Muñoz'],
    ['macintosh', 'Mu\x96oz', 'Muñoz'],
    ['macintosh', 'Garc\x92a', 'García'],
    ['macintosh', 'Zo\x91', 'Zoë'],
    ['macintosh', 'Bj\x9arn', 'Björn'],
    ['macintosh', 'L\x97pez', 'López'],
    ['macintosh', 'O\xd5Neil', 'O’Neil'],
    ['cp850', 'Mu\xa4oz', 'Muñoz'],
    ['cp850', 'Beno\x8ct', 'Benoît'],
    ['cp850', 'Pac\x93me', 'Pacôme'],
    ['windows-1250', 'Dvo\xf8\xe1k', 'Dvořák'],
    ['windows-1250', 'Micha\xb3', 'Michał'],
    ['windows-1254', 'Y\xfdlmaz', 'Yılmaz'],
    ['windows-1251', '\xde\xeb\xff', 'Юля'],
  ])('names %s for %j, and then reads it', (encoding, bytes, name) => {
    expect(refusal(named(bytes))).toContain(`${encoding} if it says ${name.split(' ')[0]}`);
    expect(requests(named(bytes), { encoding })[0].customer.name).toBe(name);
  });

  it.each([
    'Beno\xeet Mu\xf1oz',
    'O\x92Neil',
    'd\x92Amour',
    'Leo\x92s mom',
    'Jean\x96Luc',
    'Lec\x9cur',
    'Milo\x9a',
    'S\xf8ren',
    '\xc9MILIE C\xd4T\xc9',
  ])('takes %j as Windows-1252', (bytes) => expect(read(named(bytes)).rows).toHaveLength(1));
});
