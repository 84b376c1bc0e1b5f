// Amounts as English and French people write them, in a form or in a spreadsheet.
import { minorDigits } from './money.js';

export type AmountFault = 'unreadable' | 'scientific' | 'other_currency' | 'ambiguous';

export const TYPED_LENGTH_MAX = 40;

const SIGNED = /^([\p{L}\p{Sc} ]*)(.*?)([\p{L}\p{Sc} ]*)$/u;
/** Whole units, perhaps in groups of three, and then perhaps decimals after another mark. */
const NUMBER = /^(\d*|[1-9]\d{0,2}([ ,.'’])\d{3}(?:\2\d{3})*)(?:(?!\2(?<=[,.]))[.,](\d*))?$/;
const THOUSANDS_OR_DECIMALS = /^[1-9]\d{0,2}([,.])\d{3}$/;
const LONG_GROUP = /^[1-9]\d{0,2}([,.])\d{4,}$/;

const signsIn = (text: string): string[] => text.toUpperCase().match(/\p{L}+|\p{Sc}/gu) ?? [];

const ownSigns = new Map<string, string[]>();

/** `CAD`, `CA`, `CAN` and `$`. Euros among dollars are a mistake. */
function signsOf(currency: string): string[] {
  const known = ownSigns.get(currency);
  if (known) return known;
  const symbol = (0).toLocaleString('en', { style: 'currency', currency, currencyDisplay: 'narrowSymbol' });
  const signs = [
    currency,
    currency.slice(0, 2),
    ...signsIn(symbol),
    ...(symbol.includes('$') ? ['DOLLAR', 'DOLLARS'] : []),
    ...(currency === 'CAD' ? ['C', 'CAN', 'CDN'] : []),
  ];
  ownSigns.set(currency, signs);
  return signs;
}

let codes: Set<string> | undefined;

/** `€`, `USD` or the `US` of `US$`, and not the end of `600 tax` or of `6OO`. */
const isSomeCurrency = (sign: string): boolean =>
  /\p{Sc}/u.test(sign) ||
  (codes ??= new Set(Intl.supportedValuesOf('currency').flatMap((code) => [code, code.slice(0, 2)]))).has(sign);

/**
 * Reads `1 250,50 $` and `$1,250.50` alike, into minor units. `decimalComma` says that the writer puts decimals after
 * a comma, so that their `1,250` may be a little over one.
 */
export function parseAmount(typed: string, currency: string, decimalComma: boolean): number | AmountFault {
  if (typed.length > TYPED_LENGTH_MAX) return 'unreadable';
  if (/\de[+-]?\d/i.test(typed)) return 'scientific';
  const [, before = '', bare = '', after = ''] = SIGNED.exec(typed.normalize('NFKC').replace(/\s+/g, ' ')) ?? [];
  const stranger = signsIn(`${before} ${after}`).find((sign) => !signsOf(currency).includes(sign));
  if (!/\d/.test(bare)) return 'unreadable';
  if (stranger !== undefined) return isSomeCurrency(stranger) ? 'other_currency' : 'unreadable';

  const digits = minorDigits(currency);
  const mark = THOUSANDS_OR_DECIMALS.exec(bare)?.[1];
  // A dollar sign in front is English, whoever wrote it.
  const decimalMark = decimalComma && before.trim() !== '$' ? ',' : '.';
  if (mark === ',' && decimalMark === '.') return Number(bare.replace(',', '')) * 10 ** digits;
  if (mark !== undefined && (mark !== decimalMark || digits !== 3)) return 'ambiguous';

  // One digit too many after a thousands mark, as in `$1,2000`.
  if (LONG_GROUP.exec(bare)?.[1] === ',' || (LONG_GROUP.test(bare) && decimalMark === ',')) return 'ambiguous';

  const [, whole, , decimals = ''] = NUMBER.exec(bare) ?? [];
  // Spreadsheets pad with zeros, but three digits may be a misplaced group.
  const isPadded = decimals.length !== 3 && /^0+$/.test(decimals.slice(digits));
  if (whole === undefined || (decimals.length > digits && !isPadded)) return 'unreadable';
  return Number(whole.replace(/\D/g, '') + decimals.padEnd(digits, '0').slice(0, digits));
}

/** An amount as the starting text of a field. */
export function typedAmount(amount: number, currency: string, decimalComma: boolean): string {
  const digits = minorDigits(currency);
  return (amount / 10 ** digits).toFixed(digits).replace('.', decimalComma ? ',' : '.');
}
