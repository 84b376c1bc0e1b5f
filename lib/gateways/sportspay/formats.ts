// Our values in the forms that the gateway takes, and back. Fitting changes only what is sent, never what Dues keeps.

import { domainToASCII } from 'node:url';
import { withoutAccents } from '#lib/base/core/accents.js';
import type { CalendarDate } from '#lib/base/core/calendar.js';
import { type Card, type Customer, dateSchema } from '#lib/base/core/fields.js';
import { digest, idDigits } from '#lib/base/core/ids.js';
import type { HeldCard } from '../gateway.js';
import { type Fields, textOf } from './wire.js';

/** The gateway's clock, batches and reports run on Eastern time. */
export const GATEWAY_TIME_ZONE = 'America/Toronto';

export function toDollars(amount: number): string {
  return `${Math.floor(amount / 100)}.${String(amount % 100).padStart(2, '0')}`;
}

/** An amount with no decimal point is in cents. */
export function fromDollars(text: string | undefined): number | undefined {
  const [, sign, whole, fraction] = /^(-?)(\d{1,12})(?:\.(\d{1,2}))?$/.exec(text ?? '') ?? [];
  if (whole === undefined) return undefined;
  return Number(`${sign}${whole}${fraction?.padEnd(2, '0') ?? ''}`);
}

export const toCompactDate = (date: CalendarDate): string => date.replaceAll('-', '');

export function fromGatewayDate(text: string | undefined): CalendarDate | undefined {
  const date = /^(\d{4})-?(\d\d)-?(\d\d)$/
    .exec(text ?? '')
    ?.slice(1)
    .join('-');
  return dateSchema.safeParse(date).data;
}

/** An invoice tag has room for 20 letters and digits, which in base 36 is enough for a whole id. */
export function invoiceFor(id: string): string {
  return `D${BigInt(`0x${idDigits(id)}`)
    .toString(36)
    .toUpperCase()
    .padStart(19, '0')}`;
}

/** The only tags that every message is documented to take. A schedule made elsewhere may have another. */
export const isPlainInvoice = (invoice: string): boolean => /^[A-Za-z0-9]{5,20}$/.test(invoice);

/** The digits of the id that an invoice tag was made from, if it is one of ours. */
export function digitsOfInvoice(invoice: string): string | undefined {
  if (!/^D[0-9A-Z]{19}$/.test(invoice)) return undefined;
  const value = [...invoice.slice(1)].reduce((sum, digit) => sum * 36n + BigInt(Number.parseInt(digit, 36)), 0n);
  return value.toString(16).padStart(24, '0');
}

const PUNCTUATION: Record<string, string> = {
  '’': "'",
  '‘': "'",
  ʼ: "'",
  '`': "'",
  '–': '-',
  '—': '-',
  '“': '"',
  '”': '"',
  // These have a meaning in tag/value, in which the gateway may repeat the text back to us.
  '&': ' and ',
  '[': '(',
  ']': ')',
  '=': '-',
};

export function fitText(text: string | undefined, length: number, refused = /[^ -~]/g): string | undefined {
  const plain = withoutAccents(text ?? '').replace(/[^\w ]/g, (mark) => PUNCTUATION[mark] ?? mark);
  return plain.replace(refused, ' ').replace(/ +/g, ' ').trim().slice(0, length).trim() || undefined;
}

/** Stands in for an address that the gateway would refuse. A trimmed address could be a stranger's. */
export const UNLISTED_EMAIL = 'unlisted@example.com';

function fitEmail(email: string): string {
  const [local, domain = ''] = email.split('@');
  const ascii = `${local}@${domainToASCII(domain)}`;
  return /^(?=.{3,60}$)[\w.!#$%+{|}~-]+@[\w.-]+$/.test(ascii) ? ascii : UNLISTED_EMAIL;
}

/** Schedules insist on a name, so one is always sent. */
export function customerFields({ name, email }: Customer): { CUSTNAME: string; CUSTEMAIL: string } {
  return { CUSTNAME: fitText(name, 40, /[^A-Za-z0-9 '.-]/g) ?? 'Payer', CUSTEMAIL: fitEmail(email) };
}

/**
 * A hosted page offers the cards that were saved under this key, so it comes only from the platform's own id for the
 * person and never from an address, which anyone can type. An id that does not fit is replaced, not cut.
 */
export function customerIdOf({ id }: Customer): string | undefined {
  return id === undefined || /^[\w-]{1,40}$/.test(id) ? id : digest('customer', id).slice(0, 40);
}

const BRANDS: Record<string, string> = { V: 'visa', M: 'mastercard', A: 'amex', D: 'debit', B: 'bank' };

export function cardFrom(fields: Fields): Card {
  const [, month, year] = /^(0[1-9]|1[0-2])(\d\d)$/.exec(textOf(fields, 'CARDEXP') ?? '') ?? [];
  // A direct reply has no mask, but a permanent token ends in the card's last four digits.
  const last4 = last4Of(fields, 'CARDMASK', 'LAST4', 'TOKEN');
  return {
    brand: BRANDS[textOf(fields, 'CARDTYPE')?.charAt(0) ?? ''] ?? null,
    last4: last4 ?? null,
    expiryMonth: month === undefined ? null : Number(month),
    expiryYear: year === undefined ? null : 2000 + Number(year),
  };
}

export function heldCardFrom(fields: Fields): HeldCard | undefined {
  const token = textOf(fields, 'TOKEN');
  return token === undefined
    ? undefined
    : { token, card: cardFrom(fields), fingerprint: textOf(fields, 'HASH', 'CARDHASH') };
}

/** From the first of these fields that is there, however it masks the rest of the number. */
export function last4Of(fields: Fields, ...names: string[]): string | undefined {
  return /\d{4}$/.exec(textOf(fields, ...names) ?? '')?.[0];
}
