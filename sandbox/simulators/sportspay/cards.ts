import { createHash } from 'node:crypto';
import { easternDay } from './calendar.js';
import type { Context } from './gateway.js';
import type { Card, Token } from './records.js';

const ONE_TIME_TOKEN_MS = 600_000;
const DEFAULT_EXPIRY = '1230';
export const EXPIRY = /^(0[1-9]|1[0-2])\d\d$/;

const DECLINE_TEXTS = {
  approve: undefined,
  no_funds: 'NSF',
  /** Can be saved, but every charge finds no funds. */
  no_funds_when_charged: 'NSF',
  expired: 'EXPIRED CARD',
  fraud: 'SUSPECTED FRAUD',
  closed: 'CLOSED',
  security_code: 'DECLINE: CVV2',
  unlisted: 'ISSUER RULE 57B',
};
export type CardOutcome = keyof typeof DECLINE_TEXTS;

export function fingerprint(number: string): string {
  return createHash('sha256').update(number).digest('hex').slice(0, 32).toUpperCase();
}

/** The simulator's own invention: the vendor's test cards are not known. */
export const TEST_CARDS: readonly (readonly [number: string, outcome: CardOutcome])[] = [
  ['4111111111111111', 'approve'],
  ['4000000000009995', 'no_funds'],
  ['4000000000000069', 'expired'],
  ['4000000000000341', 'no_funds_when_charged'],
  ['4100000000000019', 'fraud'],
  ['4000000000000119', 'closed'],
  ['4000000000000127', 'security_code'],
  ['4000000000000002', 'unlisted'],
];
const OUTCOMES_BY_HASH = new Map(TEST_CARDS.map(([number, outcome]) => [fingerprint(number), outcome]));

export function isCardNumber(number: string): boolean {
  if (!/^\d{12,19}$/.test(number)) return false;
  const digits = Array.from(number, Number).reverse();
  return digits.reduce((sum, digit, i) => sum + (i % 2 === 0 ? digit : digit * 2 - (digit > 4 ? 9 : 0)), 0) % 10 === 0;
}

/** Makes a card number of these digits. */
export function withCheckDigit(stem: string): string {
  return `${stem}${Array.from('0123456789').findIndex((digit) => isCardNumber(stem + digit))}`;
}

export function makeCard(number: string, expiry = DEFAULT_EXPIRY): Card {
  return { hash: fingerprint(number), first4: number.slice(0, 4), last4: number.slice(-4), expiry };
}

export function cardMask(card: Card): string {
  return `************${card.last4}`;
}

export function cardType(card: Card): string {
  if (card.first4.startsWith('4')) return 'V';
  return card.first4.startsWith('3') ? 'A' : 'M';
}

/** The issuer's reason to decline, if it has one. */
export function askIssuer(context: Context, card: Card, purpose: 'charge' | 'refund' | 'save'): string | undefined {
  const { gateway } = context;
  let outcome = (gateway.cardOutcomes.get(card.hash) ?? OUTCOMES_BY_HASH.get(card.hash) ?? 'approve') as CardOutcome;
  const lastMonth = `20${card.expiry.slice(2)}-${card.expiry.slice(0, 2)}`;
  if (lastMonth < easternDay(context.at).slice(0, 7)) outcome = 'expired';
  if (purpose === 'save' && outcome === 'no_funds_when_charged') outcome = 'approve';
  if (purpose === 'refund' && outcome !== 'closed') outcome = 'approve';
  if (context.fault === 'decline') outcome = 'no_funds';
  const reason = DECLINE_TEXTS[outcome];
  const prefixed = gateway.readings.declineTextPrefix && (reason === 'NSF' || reason === 'CLOSED');
  return prefixed ? `DECLINE: ${reason}` : reason;
}

export function issueToken({ gateway, terminal, at }: Context, card: Card, life: 'one_time' | 'permanent'): Token {
  const middle = Array.from(gateway.options.randomBytes(8), (byte) => (byte % 36).toString(36)).join('');
  const token: Token = {
    value: `${card.first4}${middle.toUpperCase()}${card.last4}`,
    terminalId: terminal.terminalId,
    card,
  };
  if (life === 'one_time') token.oneTime = { expiresAt: at + ONE_TIME_TOKEN_MS, spent: false };
  gateway.tokens.set(token.value, token);
  return token;
}

/** `undefined` if the token is unknown, another terminal's, spent or expired. */
export function findToken({ gateway, terminal, at }: Context, value: string | undefined): Token | undefined {
  const token = value === undefined ? undefined : gateway.tokens.get(value);
  if (token?.terminalId !== terminal.terminalId) return undefined;
  return token.oneTime !== undefined && (token.oneTime.spent || at >= token.oneTime.expiresAt) ? undefined : token;
}

/** Spends a one-time token, and returns the permanent one. */
export function redeem(context: Context, token: Token): Token {
  if (token.oneTime === undefined) return token;
  token.oneTime.spent = true;
  context.gateway.tokens.set(token.value, token);
  return issueToken(context, token.card, 'permanent');
}
