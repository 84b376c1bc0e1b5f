// The headers and the values that a file may use, in English and French.
import type { Locale } from '#lib/base/core/fields.js';
import type { Split } from '#lib/plans/split.js';

/** Without case, accents or punctuation. */
export const fold = (text: string): string =>
  text
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

function lookUp<Meaning extends string>(spellings: Record<Meaning, string>): (text: string) => Meaning | undefined {
  const entries = Object.entries(spellings) as [Meaning, string][];
  const meanings = new Map(
    entries.flatMap(([meaning, list]) => [meaning, ...list.split(',')].map((word) => [fold(word), meaning])),
  );
  return (text) => meanings.get(fold(text));
}

const HEADERS = {
  email: 'email address, courriel, adresse courriel, adresse de courriel, adresse email, mail',
  name: 'full name, customer name, nom, nom complet',
  'first name': 'given name, prénom',
  'last name': 'surname, family name, nom de famille',
  total: 'total amount, montant total',
  count:
    'instalments, installments, number of instalments, number of installments, number of payments, nombre, versements, nombre de versements, nombre de paiements',
  'first due':
    'first due on, first due date, first payment date, première échéance, 1re échéance, date de première échéance, date du premier versement',
  every: 'frequency, interval, fréquence, intervalle, périodicité, chaque, tous les',
  'schedule id': "schedid, échéancier, id échéancier, id de l'échéancier, no d'échéancier, numéro d'échéancier",
  description: 'libellé',
  'customer id': 'id client, no de client, numéro de client',
  language: 'locale, langue',
};
export type Column = keyof typeof HEADERS;

const HEADER_LENGTH_MAX = 60;
const headerOf = lookUp(HEADERS);

/** A hint in brackets, as in `Total ($)`, is no part of the name. */
export const columnOf = (header: string): Column | undefined =>
  header.length > HEADER_LENGTH_MAX ? undefined : headerOf(header.replace(/\(.*\)/, ''));

/** "Bimonthly" and "bimensuel" are left out, because people mean two things by them. */
export const intervalOf = lookUp<Split['every']>({
  week: 'weekly, 1 week, every week, semaine, chaque semaine, par semaine, toutes les semaines, hebdomadaire, hebdo',
  twoWeeks:
    '2 weeks, every 2 weeks, every two weeks, every other week, biweekly, fortnight, fortnightly, 2 semaines, deux semaines, aux 2 semaines, aux deux semaines, toutes les 2 semaines, toutes les deux semaines, quinzaine',
  month: 'monthly, 1 month, every month, mois, chaque mois, par mois, tous les mois, mensuel, mensuelle, mensuellement',
});

export const localeOf = lookUp<Locale>({ en: 'en-CA, English, anglais', fr: 'fr-CA, French, français' });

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
