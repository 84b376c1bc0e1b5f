import type { Locale } from '../../lib/core/fields.js';
import { minorDigits } from '../../lib/core/money.js';

/** Whole units, in one piece or in groups of three, then any decimals. The groups' separator is never the decimals'. */
const SHAPES = [
  /^(\d*)(?:[.,](\d+))?$/,
  /^([1-9]\d{0,2}(?: \d{3})+)(?:[.,](\d+))?$/,
  /^([1-9]\d{0,2}(?:,\d{3})+)\.(\d+)$/,
  /^([1-9]\d{0,2}(?:\.\d{3})+),(\d+)$/,
];
/** To a French reader "1,250" is a little over one. */
const ENGLISH_THOUSANDS = /^([1-9]\d{0,2}(?:,\d{3})+)$/;

/** Only the currency's own code and symbol: euros typed into a field of dollars are a mistake. */
function withoutSigns(typed: string, currency: string): string {
  const format = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay: 'narrowSymbol' });
  const symbol = format.formatToParts(0).find(({ type }) => type === 'currency')?.value ?? '';
  const sign = `(?:${currency}|${currency.slice(0, 2)}|[${symbol} ])*`;
  return typed.replace(/\s/g, ' ').replace(new RegExp(`^${sign}|${sign}$`, 'gi'), '');
}

/** Reads `1 250,50 $` and `$1,250.50` alike, into minor units. What could mean two amounts is undefined. */
export function parseAmount(typed: string, currency: string, locale: Locale): number | undefined {
  const digits = minorDigits(currency);
  const bare = withoutSigns(typed, currency);
  for (const shape of locale === 'en' ? [ENGLISH_THOUSANDS, ...SHAPES] : SHAPES) {
    const [match, whole = '', decimals = ''] = shape.exec(bare) ?? [];
    if (match && decimals.length <= digits) return Number(whole.replace(/\D/g, '') + decimals.padEnd(digits, '0'));
  }
  return undefined;
}

/** An amount as the starting text of a field. */
export function typedAmount(amount: number, currency: string, locale: Locale): string {
  const digits = minorDigits(currency);
  return (amount / 10 ** digits).toFixed(digits).replace('.', locale === 'fr' ? ',' : '.');
}
