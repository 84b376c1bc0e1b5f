import { store } from './store.js';

export type Words = readonly [en: string, fr: string];

export const isFrench = (): boolean => store.locale === 'fr';

export const languageTag = (): string => `${store.locale}-CA`;

/** Both languages stand side by side wherever text is written, so neither can be forgotten. */
export const t = (en: string, fr: string): string => (isFrench() ? fr : en);

/** A code that this page does not know yet is shown as the API wrote it. */
export function wordFor(table: Record<string, Words>, code: string): string {
  const words = Object.hasOwn(table, code) ? table[code] : undefined;
  return words ? t(...words) : code.replaceAll('_', ' ');
}

export function counted(count: number, one: Words, many: Words): string {
  const isOne = new Intl.PluralRules(store.locale).select(count) === 'one';
  return `${count.toLocaleString(languageTag())} ${t(...(isOne ? one : many))}`;
}
