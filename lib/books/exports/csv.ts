// Writes CSV that Excel opens correctly in each language. It is loaded only when a file is asked for.
import { stringify } from 'csv-stringify/sync';
import type { Locale } from '#lib/base/core/fields.js';
import { minorDigits } from '#lib/base/core/money.js';

export type Cell = string | number | null | undefined | { amount: number; currency: string };

/** Without it Excel reads UTF-8 as Windows-1252. */
export const BYTE_ORDER_MARK = '\ufeff';

const FORMULA = /^[\s"\p{Cc}\p{Cf}]*[=+\-@＝＋－＠]|^[\t\r]/u;
/** Opened in the other language's Excel, a line splits at the other separator, even inside quotation marks. */
const FORMULA_AFTER_SPLIT = /[,;\t\r\n](?="*[=+\-@＝＋－＠])/g;
/** Excel would drop its zeros, round it, or take it for a date. */
const ALTERED_AS_NUMBER = /^(0\d+|\d{12,}|\d+e\d+|\d{1,4}[-/]\d{1,4})$/i;

function asText(text: string): string {
  const safe = text.replace(FORMULA_AFTER_SPLIT, "$&'");
  return FORMULA.test(text) || ALTERED_AS_NUMBER.test(text) ? `'${safe}` : safe;
}

export function csvLines(rows: Cell[][], locale: Locale): string {
  const write = (cell: Cell): string | number => {
    if (typeof cell === 'string') return asText(cell);
    if (typeof cell !== 'object' || cell === null) return cell ?? '';
    const digits = minorDigits(cell.currency);
    return (cell.amount / 10 ** digits).toFixed(digits).replace('.', locale === 'fr' ? ',' : '.');
  };
  const options = { delimiter: locale === 'fr' ? ';' : ',', record_delimiter: '\r\n', quoted_match: /[\r\n]/ };
  return stringify(
    rows.map((row) => row.map(write)),
    options,
  );
}
