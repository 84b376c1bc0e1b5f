// What the payer's mail and page both need to put amounts, dates and cards into words.
import type { CalendarDate } from '../core/calendar.js';
import type { Locale } from '../core/fields.js';

const DATE_FORMATS = {
  en: new Intl.DateTimeFormat('en-CA', { dateStyle: 'long', timeZone: 'UTC' }),
  fr: new Intl.DateTimeFormat('fr-CA', { dateStyle: 'long', timeZone: 'UTC' }),
};

export function formatDate(date: CalendarDate, locale: Locale): string {
  const written = DATE_FORMATS[locale].format(Date.parse(date));
  return locale === 'fr' ? written.replace(/^1 /, '1er ') : written;
}

export function yourCard(last4: string | null | undefined, locale: Locale): string {
  if (locale === 'fr') return last4 ? `votre carte se terminant par ${last4}` : 'votre carte';
  return last4 ? `your card ending in ${last4}` : 'your card';
}
