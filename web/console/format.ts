import { formatMoney, minorDigits } from '#lib/base/core/money.js';
import { declineMessage } from '#lib/gateways/declines.js';
import { store } from './store.js';
import type { Card, Customer, Decline } from './types.js';
import { languageTag } from './words.js';

export const NONE = '—';

export const money = (amount: number, currency = store.merchant?.currency ?? 'CAD'): string =>
  formatMoney(amount, currency, store.locale);

export function shortMoney(amount: number, currency: string): string {
  const options = {
    style: 'currency',
    currency,
    notation: 'compact',
    minimumFractionDigits: 0,
    maximumFractionDigits: 1,
  } as const;
  return (amount / 10 ** minorDigits(currency)).toLocaleString(languageTag(), options);
}

/** A calendar date or month, which belongs to no time zone. */
export const day = (date: string, options: Intl.DateTimeFormatOptions = { dateStyle: 'medium' }): string =>
  new Date(date).toLocaleDateString(languageTag(), { ...options, timeZone: 'UTC' });

/** An instant, on the merchant's clock. */
export const moment = (instant: string, timeStyle: 'short' | 'medium' = 'short'): string =>
  new Date(instant).toLocaleString(languageTag(), {
    dateStyle: 'medium',
    timeStyle,
    timeZone: store.merchant?.timeZone,
  });

export const nameOf = ({ name, email }: Customer): string => name?.trim() || email;

export interface Named {
  customer: Customer;
  participant?: { name: string } | null;
  program?: string | null;
  description?: string | null;
}

/** What tells siblings apart. */
export const whoseOf = ({ participant, program }: Omit<Named, 'customer'>): string =>
  [participant?.name, program].filter(Boolean).join(' · ');

export const aboutOf = (object: Named): string =>
  [nameOf(object.customer), whoseOf(object) || object.description].filter(Boolean).join(' · ');

export function cardName(card: Card | null): string {
  if (!card?.last4) return NONE;
  const brand = (card.brand ?? '').replaceAll('_', ' ').replace(/\b\w/g, (letter) => letter.toUpperCase());
  return `${brand} ••••\u00a0${card.last4}`.trim();
}

export const expiryOf = (card: Card | null): string | undefined =>
  card?.expiryMonth ? `${String(card.expiryMonth).padStart(2, '0')}/${card.expiryYear}` : undefined;

export const reasonOf = (decline: Decline): string => declineMessage(decline, store.locale);

const PROVIDERS: Record<string, string> = { sportspay: 'SportsPay', spreedly: 'Spreedly' };

export const providerName = (provider: string): string => PROVIDERS[provider] ?? provider;
