import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatMoney } from '#lib/base/core/money.js';
import { parseAmount, typedAmount } from '#lib/base/core/typed-amount.js';

const inBothLanguages = (typed, currency = 'CAD') => [false, true].map((comma) => parseAmount(typed, currency, comma));

it.each([
  ...['1 250,50 $', '1\u202f250,50\u00a0$', '$1,250.50', '1250.5', '1.250,50', ' CAD 1250,50 ', 'CA$1,250.50'],
  ...["1'250.50", '1250,50 $ can', '1250.50 dollars', '$ 1250.5000', '１２５０．５０'],
])('reads %s in either language', (typed) => expect(inBothLanguages(typed)).toEqual([125_050, 125_050]));

it.each([
  [
    'unreadable',
    ['', '$', '.', '-5', '(5)', '12,34,56', '1 25', '5 each', '5 tax', '5O', '0,250', '1250.500', '1,250,50'],
  ],
  ['ambiguous', ['1.250', '1.005']],
  ['scientific', ['1e3', '1.2E+3']],
  ['other_currency', ['US$5', '€5', '5 USD', '50¢']],
])('refuses what is %s', (fault, texts) => {
  for (const typed of texts) expect(inBothLanguages(typed), typed).toEqual([fault, fault]);
});

it('refuses a digit too many after a mark, for the reason that fits the language', () => {
  expect(inBothLanguages('1.0050')).toEqual(['unreadable', 'ambiguous']);
  expect(inBothLanguages('$1,2000')).toEqual(['ambiguous', 'ambiguous']);
});

it('takes 1,250 for thousands only in English', () => {
  expect(inBothLanguages('1,250')).toEqual([125_000, 'ambiguous']);
  expect(inBothLanguages('$1,250')).toEqual([125_000, 125_000]);
  expect(inBothLanguages('1.250', 'KWD')).toEqual([1_250, 'ambiguous']);
});

it('reads back every amount that Dues writes', () => {
  const inputs = [
    fc.integer({ min: 1, max: 99_999_999 }),
    fc.constantFrom('CAD', 'USD', 'EUR', 'JPY', 'KWD', 'BRL'),
    fc.boolean(),
  ];
  const property = fc.property(...inputs, (amount, currency, isFrench) => {
    for (const text of [formatMoney(amount, currency, isFrench ? 'fr' : 'en'), typedAmount(amount, currency, isFrench)])
      expect(parseAmount(text, currency, isFrench)).toBe(amount);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});
