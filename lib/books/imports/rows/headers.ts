// What a header means, in English and French.
import { fold, lookUp } from '../cells/words.js';
import type { Column } from '../columns.js';

const HEADER_LENGTH_MAX = 100;

/** The first release knew only these. They go before the others, and the ids of its plans depend on them. */
const originalOf = lookUp({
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
});

/** Words that count as one, so that a phrase below stands for all its spellings in both languages. */
const stemOf = lookUp({
  payer: 'parent, parents, guardian, payor, customer, contact, billing, payeur, tuteur, responsable, client',
  player:
    'players, participant, athlete, child, kid, student, skater, swimmer, registrant, camper, joueur, joueuse, enfant, élève',
  email: 'mail, courriel, emails',
  name: 'nom',
  first: '1st, premier, première, 1er, 1re, 1ère, initial',
  number: 'no, num, nb, nbr, nbre, nombre, numéro, qty, count',
  payment: 'instalment, installment, pmt, versement, paiement',
  payments: 'instalments, installments, pmts, versements, paiements',
  amount: 'amt, montant',
  fee: 'fees, frais, cost, price, dues, tuition, cotisation, coût, prix, tarif',
  due: 'owed, owing, payable, échéance',
  total: 'totaux',
  start: 'starts, starting, begins, début',
  frequency: 'freq, interval, fréquence',
  registration: 'season, inscription, saison',
  monthly: 'mensuel, mensuels',
  team: 'équipe',
  program: 'programme',
  language: 'lang, langue',
  noise:
    'of, the, s, de, du, des, d, la, le, l, address, adresse, full, complet, primary, main, principal, preferred, préférée',
});

/** A column for money that is already in, or taken off. It is never read, and a warning says so. */
type Meaning = Column | 'payer name' | 'adjustment';

/** Where two headers of a file mean the same, the earlier phrase wins; those joined by `=` tie. */
const PHRASES: Partial<Record<Meaning, string>> = {
  email: 'payer email = email = payer 1 email = email 1 = family email = account email, électronique, player email',
  'payer name': 'payer name = payer = payer 1 name = payer 1 = account holder = bill to',
  name: 'name = member name = member = membre = family = famille',
  'first name': 'payer first name = payer prénom = payer 1 first name, first name',
  'last name': 'payer last name = payer surname = payer name famille = payer 1 last name, last name',
  total:
    'total = total fee = total due = total amount = total amount due = grand total = plan total = total à payer = total registration fee, amount = fee = amount due = fee due = fee amount = registration fee = amount à payer',
  count:
    'number payments = payments = payment number = total payments number = how many payments = monthly payments = number monthly payments = number months = months = number mois = mensualités = number mensualités = number weeks = weekly payments',
  'instalment amount':
    'payment amount = amount per payment = per payment = amount par payment = each payment = monthly amount = monthly payment = monthly fee = mensualité = per month = amount per month = par mois = amount par mois = weekly amount = weekly payment = per week = amount per week = par semaine = amount par semaine = biweekly amount = biweekly payment',
  'first due':
    'first due = first due date = first payment date = first payment due = first payment due date = first payment on = payments start = payment start date = first date, start date = start = start on = first payment = due date = due on = payment date = date limite',
  every:
    'frequency = payment frequency = payments frequency = payer frequency = how often = payment schedule = repeat = repeats = recurrence = payer cycle',
  participant: 'player = player name',
  'participant first name': 'player first name = player prénom',
  'participant last name': 'player last name = player surname = player name famille',
  program: 'program = program name, team = team name, division, age group, catégorie, category, group, groupe, league',
  description: 'description = payment description = plan description, item',
  'customer id': 'payer id = payer number',
  language: 'language = payer language',
  currency: 'currency = devise = monnaie',
  adjustment:
    'paid = amount paid = total paid = paid to date = already paid = deposit = deposit paid = discount = credit = balance = balance due = payé = amount payé = total payé = déjà payé = dépôt = acompte = rabais = solde',
};

/** Without the order of words, so that `Parent email`, `Email (parent)` and `Courriel du parent` are one. */
function keyOf(phrase: string): string {
  const words = phrase
    .replace(/e[- ]mail/gi, 'email')
    .replace(/#|\bn[°º]/gi, ' number ')
    .split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=[\p{Lu}\d])/u)
    .map((word) => stemOf(word) ?? fold(word))
    .filter((word) => word !== '' && word !== 'noise');
  return [...new Set(words)].sort().join(' ');
}

const EVERYDAY = new Map(
  (Object.entries(PHRASES) as [Meaning, string][]).flatMap(([meaning, ranks]) =>
    ranks
      .split(',')
      .flatMap((tie, i) => tie.split('=').map((phrase) => [keyOf(phrase), { meaning, rank: i + 1 }] as const)),
  ),
);

const BRACKETS = /[([].*[)\]]/s;
/** A unit or a format that stands in a header without brackets. */
const BARE_HINT =
  /[$€£¢]|(?<![a-z])(?:(?:in|en)[ _])?(?:cents|dollars|cad|usd|eur)(?![a-z])|\b[dmyja]{1,4}([/.-])[dmyja]{1,4}\1[dmyja]{1,4}\b/gi;

export interface Heading {
  meaning: Meaning;
  /** The lower of two wins. */
  rank: number;
  /** What the header says beside its name. */
  hint: string;
}

export const originalColumnOf = (title: string): Column | undefined => originalOf(title.replace(/\(.*\)/, ''));

export function headingOf(title: string): Heading | undefined {
  if (title === '' || title.length > HEADER_LENGTH_MAX || title.includes('@')) return undefined;
  // Alone, these could head a telephone number or an address as well as a name.
  if (/^(contact|billing)$/i.test(title)) return undefined;
  const outside = title.replace(BRACKETS, ' ');
  const hint = [BRACKETS.exec(title)?.[0].slice(1, -1), ...(outside.match(BARE_HINT) ?? [])].filter(Boolean).join(' ');
  const name = outside.replace(BARE_HINT, ' ');
  const original = originalOf(name);
  // The brackets may be part of the name, as in `Name (player)` and `Total (paid)`.
  const whole = BRACKETS.test(title) && keyOf(title) !== keyOf(outside) ? EVERYDAY.get(keyOf(title)) : undefined;
  if (whole && whole.meaning !== original) return { ...whole, hint: '' };
  const known = original ? { meaning: original, rank: 0 } : EVERYDAY.get(keyOf(name));
  return known && { ...known, hint: whole ? '' : hint };
}
