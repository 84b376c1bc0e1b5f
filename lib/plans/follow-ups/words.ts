// What the payer's mail and page both need to put dates and cards into words.
import type { CalendarDate } from '#lib/base/core/calendar.js';
import type { Locale } from '#lib/base/core/fields.js';

const DATE_STYLE = { dateStyle: 'long', timeZone: 'UTC' } as const;

export function formatDate(date: CalendarDate, locale: Locale): string {
  const written = new Date(date).toLocaleDateString(`${locale}-CA`, DATE_STYLE);
  return locale === 'fr' ? written.replace(/^1 /, '1er ') : written;
}

export function yourCard(last4: string | null | undefined, locale: Locale): string {
  if (locale === 'fr') return last4 ? `votre carte se terminant par ${last4}` : 'votre carte';
  return last4 ? `your card ending in ${last4}` : 'your card';
}

/** What tells one of a family's plans from another. Empty if it has neither a player nor a program. */
export function whoseOf({ participant, program }: { participant?: { name: string }; program?: string }): string {
  return [participant?.name, program].filter(Boolean).join(', ');
}
