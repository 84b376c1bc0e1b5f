// Writes CSV that Excel opens correctly in each language. It is loaded only when a file is asked for.
import { stringify } from 'csv-stringify/sync';
import type { Locale } from '#lib/base/core/fields.js';
import { minorDigits } from '#lib/base/core/money.js';

export type Cell = string | number | null | undefined | { amount: number; currency: string } | { date: string };

/** Without it Excel reads UTF-8 as Windows-1252. */
export const BYTE_ORDER_MARK = '\ufeff';

const FORMULA = /^[\s"\p{Cc}\p{Cf}]*[=+\-@＝＋－＠]|^[\t\r]/u;
/** Opened in the other language's Excel, a line splits at the other separator, even inside quotation marks. */
const FORMULA_AFTER_SPLIT = /[,;\t\r\n](?="*[=+\-@＝＋－＠])/g;
const MONTH =
  '(?:jan|f[eé][bv]|mar|a[pv]r|ma[iy]|jui?[nl]|aug|ao[uû]|sep|oct|nov|d[eé]c)(?:uary|vier|v|ruary|rier|r|ch|s|il|e|y|let|ust|t|tember|tembre|ober|obre|ember|embre)?\\.?';
/** What Excel, in either language, would take for a number, an amount, a date, a time, a truth value or an error. */
const CONVERTED = [
  /^[($€£ ]*[.,]?\d[\d\s.,:/-]*(e[+-]?\d+)?\s?([%$€)]|[ap]m?|h ?\d*)?$/i,
  new RegExp(`^(?=.*\\d)[\\d\\s.,/-]*${MONTH}[\\d\\s.,:/-]*$`, 'i'),
  /^(true|false|vrai|faux|#[a-z/0]+[!?]?)$/i,
];
const SHOWN_AS_TYPED = /^(0|[1-9]\d{0,10})$/;
const CONVERTED_LENGTH_MAX = 300;

const isAltered = (text: string): boolean =>
  text.length <= CONVERTED_LENGTH_MAX && !SHOWN_AS_TYPED.test(text) && CONVERTED.some((form) => form.test(text.trim()));

function asText(text: string): string {
  const safe = text.replace(FORMULA_AFTER_SPLIT, "$&'");
  return FORMULA.test(text) || isAltered(text) ? `'${safe}` : safe;
}

export function csvLines(rows: Cell[][], locale: Locale): string {
  const write = (cell: Cell): string | number => {
    if (typeof cell === 'string') return asText(cell);
    if (typeof cell !== 'object' || cell === null) return cell ?? '';
    if ('date' in cell) return cell.date;
    const digits = minorDigits(cell.currency);
    return (cell.amount / 10 ** digits).toFixed(digits).replace('.', locale === 'fr' ? ',' : '.');
  };
  const options = { delimiter: locale === 'fr' ? ';' : ',', record_delimiter: '\r\n', quoted_match: /[\r\n]/ };
  return stringify(
    rows.map((row) => row.map(write)),
    options,
  );
}
