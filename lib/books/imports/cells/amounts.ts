import { AMOUNT_MAX } from '#lib/base/core/fields.js';
import { formatMoney, minorDigits } from '#lib/base/core/money.js';
import { type AmountFault, parseAmount, TYPED_LENGTH_MAX } from '#lib/base/core/typed-amount.js';
import type { Hint } from '../rows/hints.js';
import { BadCell } from './cell.js';

export type ReadAmount = (cell: string | number, hint: Hint) => number | BadCell;

/** `$1,20` is more likely $1,200 with a digit dropped than it is French. */
const SHORT_GROUP = /^\D*\d\d?,\d\d?\D*$/;

export const isCurrency = (sign: string, currency: string): boolean =>
  typeof parseAmount(`1 ${sign}`, currency, false) === 'number';

/** Reads the amounts of one file, whose other cells show how its writer marks cents. */
export function amountReader(all: string[], currency: string, delimiter: string | undefined): ReadAmount {
  const cells = all.map((cell) => cell.slice(0, TYPED_LENGTH_MAX));
  const hasPoints = cells.some((cell) => /\.\d\d?(\D|$)/.test(cell));
  const isSlip = (cell: string): boolean =>
    SHORT_GROUP.test(cell) && delimiter !== ';' && (hasPoints || cell.startsWith('$'));
  const decimalComma =
    cells.some((cell) => /,\d\d?(\D|$)/.test(cell) && !isSlip(cell)) ||
    (delimiter === ';' && !cells.some((cell) => cell.includes('.')));
  const unit = 10 ** minorDigits(currency);
  const messages: Record<AmountFault, string> = {
    unreadable: 'Must be an amount above zero with at most two decimals, such as 1250.50 or 1 250,50 $',
    scientific: 'Is in scientific notation, which Excel rounds. Format the column as a number',
    other_currency: `Must be in ${currency}, this merchant's currency`,
    ambiguous: 'Its last digits could be decimals or whole dollars. Write it with two decimals, such as 1200.00',
  };
  const parse = (cell: string | number): number | AmountFault => {
    if (typeof cell === 'number') return Math.round(Number((cell * unit).toPrecision(15)));
    return isSlip(cell.slice(0, TYPED_LENGTH_MAX))
      ? 'ambiguous'
      : parseAmount(cell.replace(/[.,][-–]{1,2}(?= ?\$?$)/, ''), currency, decimalComma);
  };
  return (cell, { inCents, currency: sign, fault }) => {
    if (fault !== undefined) return new BadCell(fault);
    if (sign !== undefined && !isCurrency(sign, currency))
      return new BadCell(`${messages.other_currency}. Its header names another`);
    const parsed = parse(cell);
    if (typeof parsed === 'string') return new BadCell(messages[parsed]);
    if (inCents && (parsed % unit !== 0 || /\$|[.,]\d\d?$/.test(String(cell))))
      return new BadCell('Its header says cents, and this is written as dollars. Mend the one or the other');
    const amount = inCents ? parsed / unit : parsed;
    if (amount > AMOUNT_MAX) return new BadCell(`Must be at most ${formatMoney(AMOUNT_MAX, currency)}`);
    return amount > 0 ? amount : new BadCell(messages.unreadable);
  };
}
