// What a header says beside its name, mostly in brackets: a unit, the order of a date, an interval.
import type { Split } from '#lib/plans/split.js';
import { intervalOf } from '../cells/words.js';
import type { Column } from '../columns.js';
import type { DateOrder } from '../schemas.js';

export interface Hint {
  inCents?: boolean;
  /** Signs and codes of a currency, to be read as if each cell had them. */
  currency?: string;
  dateOrder?: DateOrder;
  every?: Split['every'];
  /** Of a bare number under `every`. */
  unit?: string;
  /** Why no cell of the column can be read. */
  fault?: string;
  /** It says something more, which was not understood. */
  isUnread?: boolean;
}

const CENTS = /¢|\b(cents?|sous|centimes|pennies|minor units)\b/i;
const DOLLARS = /\b(dollars?)\b/i;
const CURRENCY = /[€£¥]|\b(CAD|CDN|USD|EUR|GBP|AUD|MXN|US)\b|\beuros?\b/i;
const SCALED = /\b(k|thousands?|hundreds?|milliers|0{3}s?|x ?10+)\b|%/i;
const MONEY = /[$€£¢]|\b(amount|montant|cad|cdn|usd|dollars?|cents)\b/i;
const EACH =
  /(\b(per|each|par|chaque)\b|\/) ?(month|mo|week|wk|payment|install?ment|mois|semaine|versement|paiement)|\b(monthly|weekly|biweekly|mensuel|hebdomadaire)\b/i;
const INTERVAL =
  /\b(bi-?weekly|(2|two|deux) (weeks|semaines)|(?<!(bi|semi)-?)month(ly|s)?|week(ly|s)?|mois|mensuels?|mensualités?|semaines?|hebdomadaires?)(?!\p{L})/iu;
const DATE_FORMAT = /\b([dj]{1,2}|m{1,4}|[ya]{1,4})[ /.-]*([dj]{1,2}|m{1,4})[ /.-]*([dj]{1,2}|m{1,4}|[ya]{1,4})\b/i;
const ORDERS: Record<string, DateOrder> = { dmy: 'day_first', mdy: 'month_first', ymd: 'year_first' };
const HARMLESS = /^[\s$#*]*((in|en|required|optional|obligatoire|facultatif|number|nombre|dollars?|can?|c)\b[\s$]*)*$/i;

/** `Versements ($)` is an amount and no count, and `Amount (per month)` is no total. */
export function columnAfterHint(column: Column, hint: string): Column {
  const isEach = (column === 'count' && MONEY.test(hint)) || (column === 'total' && EACH.test(hint));
  return isEach ? 'instalment amount' : column;
}

function dateHint(hint: string): Hint {
  const spelled = hint.replace(/\b(day|jour|month|mois|year|année)/gi, (word) => word.charAt(0));
  const initials = DATE_FORMAT.exec(spelled)
    ?.slice(1)
    .map((part) => part.charAt(0).toLowerCase())
    .join('')
    .replace('j', 'd')
    .replace('a', 'y');
  const first = /^([djmya]) (first|d.abord|en premier)$|^([djm]){1,2}[/.-][djm]{1,2}$/i.exec(spelled)
    ? spelled.charAt(0).toLowerCase()
    : undefined;
  const dateOrder = ORDERS[initials ?? { d: 'dmy', j: 'dmy', m: 'mdy', y: 'ymd', a: 'ymd' }[first ?? ''] ?? ''];
  if (initials === 'ydm')
    return { fault: 'Dates with the year, then the day, cannot be read. Write them as 2027-01-15' };
  return { dateOrder, isUnread: dateOrder === undefined && !HARMLESS.test(hint) };
}

function amountHint(hint: string): Hint {
  if (SCALED.test(hint))
    return { fault: 'Its header gives a scale. Write whole amounts, and take the scale out of the header' };
  const rest = [CENTS, CURRENCY, MONEY, EACH].reduce((left, known) => left.replace(known, ''), hint);
  return {
    inCents:
      CENTS.test(hint) && !DOLLARS.test(hint) && !hint.includes('$') && !/\b(no|without|with|sans|avec)\b/i.test(hint),
    currency: CURRENCY.exec(hint)?.[0].replace(/euros?/i, '€'),
    isUnread: !HARMLESS.test(rest),
  };
}

export function hintOf(column: Column, title: string, hint: string): Hint {
  const every = intervalOf(INTERVAL.exec(title)?.[0] ?? '');
  if (column === 'first due') return dateHint(hint);
  if (column === 'total') return amountHint(hint);
  if (column === 'instalment amount')
    return { ...amountHint(hint), every: every ?? (/mensualit/i.test(title) ? 'month' : undefined) };
  if (column === 'count') return { every, isUnread: every === undefined && !HARMLESS.test(hint) };
  return column === 'every' ? { unit: hint.replace(/^(in|en) /i, '') } : {};
}
