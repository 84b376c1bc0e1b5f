import { type AmountFault, parseAmount, TYPED_LENGTH_MAX } from '#lib/base/core/typed-amount.js';
import { BadCell } from './cell.js';

/** Whether this cell shows that its file writes cents after a comma. */
export const hasDecimalComma = (cell: string): boolean => /,\d\d?(\D|$)/.test(cell.slice(0, TYPED_LENGTH_MAX));

export function readAmount(cell: string, currency: string, decimalComma: boolean): number | BadCell {
  const amount = parseAmount(cell, currency, decimalComma) || 'unreadable';
  if (typeof amount === 'number') return amount;
  const messages: Record<AmountFault, string> = {
    unreadable: 'Must be an amount above zero with at most two decimals, such as 1250.50 or 1 250,50 $',
    scientific: 'Is in scientific notation, which Excel rounds. Format the column as a number',
    other_currency: `Must be in ${currency}, this merchant's currency`,
    ambiguous: 'Its last three digits could be decimals or whole dollars. Write it with two decimals',
  };
  return new BadCell(messages[amount]);
}
