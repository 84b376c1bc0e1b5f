// Dollar amounts as English and French spreadsheets write them.
import { BadCell } from './cell.js';

const LENGTH_MAX = 40;
const CURRENCY = /^(?:([A-Z]{2,3}) ?\$?|\$) ?| ?(?:\$ ?([A-Z]{2,3})?|([A-Z]{2,3}) ?\$|([A-Z]{3}))$/gi;
/** Whole dollars, perhaps in groups of three, and then perhaps cents after another mark. */
const NUMBER = /^(\d+|[1-9]\d{0,2}([ ,.'’])\d{3}(?:\2\d{3})*)(?:(?!\2(?<=[,.]))[.,](\d{0,2}|\d\d00+))?$/;

/** Whether this cell shows that its file writes cents after a comma. */
export const hasDecimalComma = (cell: string): boolean => /,\d\d?(\D|$)/.test(cell.slice(0, LENGTH_MAX));

/** In cents. `1,250` is over a thousand only in a file that gives no sign of decimal commas. */
export function readAmount(cell: string, currency: string, decimalComma: boolean): number | BadCell {
  const unreadable = new BadCell(
    'Must be an amount above zero with at most two decimals, such as 1250.50 or 1 250,50 $',
  );
  if (cell.length > LENGTH_MAX) return unreadable;
  if (/\de[+-]?\d/i.test(cell))
    return new BadCell('Is in scientific notation, which Excel rounds. Format the column as a number');
  const codes: string[] = [];
  const bare = cell
    .normalize('NFKC')
    .replace(/\s+/g, ' ')
    .replace(CURRENCY, (_, ...groups: (string | undefined)[]) => {
      codes.push(groups.slice(0, 4).join('').toUpperCase());
      return '';
    });
  if (
    /[€£¥]/.test(bare) ||
    (/\d/.test(bare) && codes.some((code) => !currency.startsWith(code.replace('CAN', 'CA'))))
  ) {
    return new BadCell(`Must be in ${currency}, this merchant's currency`);
  }
  if (/^\d{1,3}\.\d{3}$/.test(bare) || (decimalComma && /^\d{1,3},\d{3}$/.test(bare))) {
    return new BadCell('Its last three digits could be decimals or whole dollars. Write it with two decimals');
  }
  const [, whole, , cents = ''] = NUMBER.exec(bare) ?? [];
  const amount = whole === undefined ? 0 : Number(whole.replace(/\D/g, '') + cents.padEnd(2, '0').slice(0, 2));
  return amount > 0 ? amount : unreadable;
}
