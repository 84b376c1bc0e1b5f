// The values that a file may use, in English and French.
import type { Locale } from '#lib/base/core/fields.js';
import type { Split } from '#lib/plans/split.js';

/** Without case, accents or punctuation. */
export const fold = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** `Roy, Leo` is Leo Roy. */
export const foldName = (name: string): string => fold(name.split(',').reverse().join(''));

export function lookUp<Meaning extends string>(
  spellings: Record<Meaning, string>,
): (text: string) => Meaning | undefined {
  const entries = Object.entries(spellings) as [Meaning, string][];
  const meanings = new Map(
    entries.flatMap(([meaning, list]) => [meaning, ...list.split(',')].map((word) => [fold(word), meaning])),
  );
  return (text) => meanings.get(fold(text));
}

/** "Bimonthly" and "bimensuel" are left out, because people mean two things by them. */
export const intervalOf = lookUp<Split['every']>({
  week: 'weekly, weeks, wk, wkly, per week, each week, once a week, 7 days, every 7 days, 7 jours, 1 semaine, semaines, hebdomadairement, 1 week, every week, semaine, chaque semaine, par semaine, toutes les semaines, hebdomadaire, hebdo',
  twoWeeks:
    '2 wks, 14 days, every 14 days, every second week, every 2nd week, 14 jours, aux 14 jours, aux 2 sem, chaque 2 semaines, une semaine sur deux, 2 weeks, every 2 weeks, every two weeks, every other week, biweekly, fortnight, fortnightly, 2 semaines, deux semaines, aux 2 semaines, aux deux semaines, toutes les 2 semaines, toutes les deux semaines, quinzaine',
  month:
    'monthly, months, mo, mth, mthly, per month, each month, once a month, 1 mois, au mois, une fois par mois, mensuels, mensualités, 1 month, every month, mois, chaque mois, par mois, tous les mois, mensuel, mensuelle, mensuellement',
});

export const localeOf = lookUp<Locale>({
  en: 'en-CA, en-US, E, Eng, English, anglais, ang',
  fr: 'fr-CA, fr-FR, F, Fre, Fra, French, français',
});

export const monthOf = lookUp({
  '01': 'January, Jan, janvier, janv',
  '02': 'February, Feb, février, févr, fév',
  '03': 'March, Mar, mars',
  '04': 'April, Apr, avril, avr',
  '05': 'May, mai',
  '06': 'June, Jun, juin',
  '07': 'July, Jul, juillet, juil, juill',
  '08': 'August, Aug, août',
  '09': 'September, Sep, Sept, septembre',
  '10': 'October, Oct, octobre',
  '11': 'November, Nov, novembre',
  '12': 'December, Dec, décembre',
});

/** "Paid in full" is left out: it may mean that nothing is owed. */
export const countOf = lookUp({
  '1': 'one, once, single, one time, one-off, single payment, lump sum, pay in full, un, une, une fois, unique, paiement unique',
  '2': 'two, twice, deux',
  '3': 'three, trois',
  '4': 'four, quatre',
  '5': 'five, cinq',
  '6': 'six',
  '7': 'seven, sept',
  '8': 'eight, huit',
  '9': 'nine, neuf',
  '10': 'ten, dix',
  '11': 'eleven, onze',
  '12': 'twelve, douze',
});

/** What people type for "nothing". */
export const isPlaceholder = (cell: string): boolean =>
  /^([-–—._]+|n\/a|n\.a\.?|s\.?[/.]?o\.|s\/o|n\/d|none|null|nil|undefined|unknown|tb[ad]|aucune?|inconnu)$/i.test(cell);
