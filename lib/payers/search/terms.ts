// Turns names, addresses and card digits into digests, so that no key or index item holds any of them.
import { withoutAccents } from '#lib/base/core/accents.js';
import { digest } from '#lib/base/core/ids.js';

const WORDS_MAX = 6;
const LETTERS_MAX = 12;
const NUMBERS_PER_NOTE = 3;
/** Words that begin with the same two letters share a partition, so two letters are the shortest search. */
const PARTITION_LETTERS = 2;
export const PARTITION_DIGITS = 8;

const APOSTROPHES = /['’ʼ`]/g;

const split = (text: string): string[] =>
  withoutAccents(text)
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

/** Without case or accents. */
export const typedWords = (text: string): string[] => split(text.replace(APOSTROPHES, '')).slice(0, WORDS_MAX);

/** "D'Amour" is found as "damour" and as "amour". Without a name, the start of the address stands in for one. */
export function customerWords({ name = '', email }: { name?: string; email: string }): string[] {
  const text = split(name).length > 0 ? name : email.replace(/@.*/, '');
  return [...new Set([...typedWords(text), ...split(text.replace(APOSTROPHES, ' '))])];
}

/** An initial would cost a write and find nearly everyone. */
export const isSearchable = (word: string): boolean => !/^[a-z\d]$/.test(word);

/** Each further letter adds two digits, so the term of a word's beginning is the beginning of the word's term. */
export function wordTerm(word: string): string {
  const letters = Array.from(word).slice(0, LETTERS_MAX);
  const upTo = (count: number): string => digest('word', letters.slice(0, count).join(''));
  const steps = letters.slice(PARTITION_LETTERS).map((_, i) => upTo(PARTITION_LETTERS + i + 1).slice(0, 2));
  return upTo(PARTITION_LETTERS).slice(0, PARTITION_DIGITS) + steps.join('');
}

export interface Named {
  customer: { name?: string; email: string };
  participant?: { name: string } | null;
  program?: string | null;
}

/** The words of the payer, of the player and of the program. */
export function wordsOf({ customer, participant, program }: Named): string[][] {
  const others = [participant?.name, program].map((name) => (name ? customerWords({ name, email: '' }) : []));
  return [customerWords(customer), ...others];
}

export function nameTerms(object: Named): string[] {
  const words = wordsOf(object).flatMap((own) => own.filter(isSearchable).slice(0, WORDS_MAX));
  return [...new Set(words.map(wordTerm))].sort();
}

const withoutZeros = (word: string): string => word.replace(/^0+(?=.)/, '');

/** The cheque numbers and transfer references in the notes of a plan's offline payments. */
export function chequeNumbersOf({ offlinePayments = [] }: { offlinePayments?: { note: string | null }[] }): string[] {
  const numbersIn = (note: string): string[] =>
    split(note.replace(/\b(ch[eè]que|check|chq|no?)(?=\d)/gi, ''))
      .filter((word) => /\d/.test(word))
      .slice(0, NUMBERS_PER_NOTE);
  return [...new Set(offlinePayments.flatMap(({ note }) => numbersIn(note ?? '').map(withoutZeros)))];
}

/** `417`, `#00417` and `cheque no. 417` are one number. */
export function typedChequeNumber(text: string): string | undefined {
  const word = /^(?:(?:cheque|check|chq) ?)?(?:no? ?)?([a-z]*\d[a-z\d]*)$/.exec(split(text).join(' '))?.[1];
  return word && withoutZeros(word);
}

export const chequeTerm = (number: string): string => digest('cheque', number).slice(0, PARTITION_DIGITS);
export const cardTerm = (last4: string): string => digest('card', last4).slice(0, PARTITION_DIGITS);
export const orderTerm = (orderId: string): string => digest('order', orderId).slice(0, PARTITION_DIGITS);
export { emailKey } from '#lib/base/core/email-key.js';
