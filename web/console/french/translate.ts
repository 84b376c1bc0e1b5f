// The API writes its remarks in English, and stores them so. A phrase book puts them into French, old ones too.

/** By the English. `{}` stands for an amount, a date, a number or one of `TERMS`, and `{=}` for someone's own words. */
export type PhraseBook = Record<string, string>;

const TERMS: Record<string, string> = {
  sale: 'débit',
  charge: 'débit',
  hold: 'montant réservé',
  capture: 'encaissement',
  void: 'renversement',
  refund: 'remboursement',
  'voided refund': 'remboursement annulé',
  more: 'de plus',
  less: 'de moins',
  day_first: '« jour d’abord »',
  month_first: '« mois d’abord »',
  year_first: '« année d’abord »',
};

const MONEY = /^(-?)([A-Z]{0,3})([$€£¥]?)\s?(\d[\d,]*)(\.\d+)?$/;
const DATE = /^\d{4}-\d\d-\d\d$/;
const HOLE = /(\{[=_]?\})/;

function valueInFrench(value: string): string {
  const [, sign, letters = '', symbol = '', whole = '', cents = ''] = MONEY.exec(value) ?? [];
  const unit = [symbol, letters].filter(Boolean).join('\u00a0');
  if (unit) return `${sign}${whole.replaceAll(',', '\u00a0')}${cents.replace('.', ',')}\u00a0${unit}`;
  if (DATE.test(value)) return new Date(value).toLocaleDateString('fr-CA', { dateStyle: 'long', timeZone: 'UTC' });
  return Object.hasOwn(TERMS, value) ? (TERMS[value] ?? value) : value.replaceAll(' and ', ' et ');
}

interface Phrase {
  pattern: RegExp;
  holes: string[];
  french: string;
}

function phraseOf([english, french]: [string, string]): Phrase {
  const parts = english.split(HOLE);
  const source = parts.map((part, i) => (i % 2 ? '([^]+?)' : part.replace(/[$()*+.?[\\\]^|]/g, '\\$&'))).join('');
  // A full stop must not be an amount's decimal point.
  const end = english.endsWith('}') ? '$' : english.endsWith('.') ? '(?=\\s|$)' : '';
  return { pattern: new RegExp(`^${source}${end}`), holes: parts.filter((_, i) => i % 2), french };
}

/**
 * Gives nothing unless the book has every phrase of the text. `{_}` in the English is a programmer's word, which the
 * French leaves out.
 */
export function translator(book: PhraseBook): (text: string) => string | undefined {
  const phrases = Object.entries(book)
    .sort(([a], [b]) => b.length - a.length)
    .map(phraseOf);
  return function translate(text): string | undefined {
    const [, gap = '', rest = ''] = /^([\s.,]*)([^]*)$/.exec(text) ?? [];
    if (rest === '') return gap;
    for (const { pattern, holes, french } of phrases) {
      const [matched, ...found] = pattern.exec(rest) ?? [];
      const after = matched === undefined ? undefined : translate(rest.slice(matched.length));
      if (after === undefined) continue;
      const values = found.flatMap((value, i) =>
        holes[i] === '{_}' ? [] : holes[i] === '{=}' ? value : valueInFrench(value),
      );
      return gap + french.replace(/\{\}/g, () => values.shift() ?? '') + after;
    }
    return undefined;
  };
}
