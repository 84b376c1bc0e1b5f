import QuickLRU from 'quick-lru';

const formats = new QuickLRU<string, Intl.NumberFormat>({ maxSize: 100 });

/** Currencies whose ISO 4217 minor unit, which gateways count in, is not shown in everyday writing. */
const UNWRITTEN_DIGITS: Record<string, number> = {
  ...Object.fromEntries(
    'AFN ALL COP HUF IDR IRR KPW LAK LBP MGA MMK PKR RSD SOS SYP YER'.split(' ').map((code) => [code, 2]),
  ),
  IQD: 3,
};

function formatFor(currency: string, locale: string): Intl.NumberFormat {
  const key = `${currency} ${locale}`;
  const format =
    formats.get(key) ??
    new Intl.NumberFormat(`${locale}-CA`, {
      style: 'currency',
      currency,
      minimumFractionDigits: UNWRITTEN_DIGITS[currency],
    });
  formats.set(key, format);
  return format;
}

/** How many digits of an amount are minor units: 2 for CAD, 0 for JPY, 3 for KWD. */
export function minorDigits(currency: string): number {
  return formatFor(currency, 'en').resolvedOptions().maximumFractionDigits ?? 2;
}

export function formatMoney(amount: number, currency: string, locale: 'en' | 'fr' = 'en'): string {
  return formatFor(currency, locale).format(amount / 10 ** minorDigits(currency));
}

export function sumAmounts(entries: readonly { amount: number }[]): number {
  return entries.reduce((total, entry) => total + entry.amount, 0);
}
