// What stands beside the columns that are read must not lose a family, or bill one wrongly, in silence.
import { expect, it } from 'vitest';
import { HEADER, read, refusal } from './support.js';

const ANN = 'ann@example.com,Ann Abel,600.00,3,2027-02-15,month';
const BOB = ANN.replace('ann@', 'bob@');
const said = (remarks) => remarks.map(({ row, message }) => `${row} ${message}`).join('\n');

it.each([',', ';', '\t'])('refuses a stray quotation mark that swallows families, between %j', (mark) => {
  for (const [open, close] of [
    ['"he is 5', 'tall"'],
    ['"', '"'],
  ]) {
    const file = `${HEADER},notes\n${ANN},${open}\n${BOB},${close}\n${ANN},x`.replaceAll(',', mark);
    expect(refusal(file)).toContain('Row 2 opens a quotation mark that takes in the rows below');
  }
});

it('still reads a note of several lines', () => {
  const { rows, errors } = read(`${HEADER},notes\n${ANN},"Call first\nAl, Bo, Cy, or dad@example.com"\n${BOB},`);
  expect([rows.length, errors]).toEqual([2, []]);
});

it('does not read a second table by the first header when its own is unknown', () => {
  const second = 'Contact,Who,How many,Owed,When,Rhythm\nbob@example.com,Bob,4,100,2027-03-01,week';
  for (const gap of ['\n\n', '\nU13\n'])
    expect(refusal(`${HEADER}\n${ANN}${gap}${second}`)).toMatch(/missing_columns The header in row 4/);
});

it.each([
  [`${HEADER},,,,,,,\n${ANN},,${BOB}`, 'second payer'],
  ['Email,Player,Fee,Player 2,Fee 2,Count,First due\na@example.com,Leo,600,Mia,500,1,2027-02-15', 'second fee'],
  ['Courriel;Frais;2e frais;Versements;Première échéance\na@example.com;600;500;1;2027-02-15', 'second fee'],
  ['email,count,first due,total,notes\na@example.com,1,2027-02-15,1,200.00', 'cut in two'],
  ['Email,Weekly amount,Count,First due,Every\na@example.com,50,3,2027-02-15,month', 'not the interval'],
  ['Email,Total,Count (months),First due,Every\na@example.com,600,3,2027-02-15,week', 'not the interval'],
  ...['600 + tax', '6OO', '1.2k', '600 ea'].map((total) => [
    `${HEADER}\n${ANN.replace('600.00', total)}`,
    'Must be an amount',
  ]),
  ...['US$600', '600 EUR', '£600'].map((total) => [`${HEADER}\n${ANN.replace('600.00', total)}`, 'Must be in CAD']),
])('names the fault of %j', (file, cause) => {
  const { rows, errors } = read(file);
  expect([rows, said(errors)]).toEqual([[], expect.stringContaining(cause)]);
});

it.each([
  ...['Withdrawn', 'quit - do not bill', 'PAID IN FULL', 'Retirée', 'payé'].map((note) => [
    `${HEADER},Status\n${ANN},${note}\n${BOB},not paid in full`,
    /^2 A cell says[^\n]*$/,
  ]),
  [`${HEADER}\nWITHDRAWN\n${ANN}\nU13\n${BOB}`, /^3 Row 2 says[^\n]*$/],
  [`${HEADER},Parent email\n${ANN},mom@example.com`, /^1 .*bills go to email/],
  [`${HEADER}\n${ANN.replace('ann@', 'o’neil@')}`, /^2 .*curly apostrophe/],
])('warns of %j', (file, warning) => {
  expect(said(read(file).warnings)).toMatch(warning);
});

it.each([
  ["Email,Per month,Count,First due\n'a@example.com,200,3,2027-02-15", 'month'],
  ['Courriel;Montant par semaine;Versements;Première échéance\na@example.com;200;3;2027-02-15', 'week'],
  ['Email,Fee 1,Fee 2,Total,Count,First due,Every\na@example.com,400,200,600,3,2027-02-15,month', 'month'],
])('reads %j', (file, every) => {
  expect(read(file).rows).toMatchObject([
    { request: { customer: { email: 'a@example.com' }, split: { total: 60_000, every } } },
  ]);
});
