import fc from 'fast-check';
import { expect, it } from 'vitest';
import { formatMoney } from '../../lib/core/money.js';
import { parseAmount, typedAmount } from '../../web/console/amount.js';

it.each(['1 250,50 $', '1\u202f250,50\u00a0$', '$1,250.50', '1250.5', '1.250,50', ' CAD 1250,50 ', 'CA$1,250.50'])(
  'reads %s in either language',
  (typed) => expect([parseAmount(typed, 'CAD', 'en'), parseAmount(typed, 'CAD', 'fr')]).toEqual([125_050, 125_050]),
);

it.each([
  '',
  '$',
  '-5',
  '(5)',
  '1.250',
  '1.005',
  '12,34,56',
  '1 25',
  '1e3',
  '5 dollars',
  '0,250',
  '1,250,50',
  'US$5',
  '€5',
])('refuses "%s"', (typed) =>
  expect([parseAmount(typed, 'CAD', 'en'), parseAmount(typed, 'CAD', 'fr')]).toEqual([undefined, undefined]),
);

it('takes 1,250 for thousands only in English', () => {
  expect([parseAmount('1,250', 'CAD', 'en'), parseAmount('1,250', 'CAD', 'fr')]).toEqual([125_000, undefined]);
});

it('reads back every amount that the console writes', () => {
  const inputs = [
    fc.integer({ min: 1, max: 99_999_999 }),
    fc.constantFrom('CAD', 'USD', 'EUR', 'JPY', 'KWD'),
    fc.constantFrom('en', 'fr'),
  ];
  const property = fc.property(...inputs, (amount, currency, locale) => {
    for (const write of [formatMoney, typedAmount])
      expect(parseAmount(write(amount, currency, locale), currency, locale)).toBe(amount);
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});
