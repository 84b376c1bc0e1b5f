// The schedule data block, in either placement and in the letters of every edition.

import type { CalendarDate } from '#lib/base/core/calendar.js';
import type { Decline } from '#lib/base/core/fields.js';
import { digest } from '#lib/base/core/ids.js';
import { declineFrom } from './codes.js';
import { fromDollars, fromGatewayDate, last4Of } from './formats.js';
import { type Fields, listOf, textOf } from './wire.js';

interface Terms {
  /** The due date, and once processed the day it ran. */
  date: CalendarDate;
  /** Negative for a return. */
  amount: number;
  result: 'pending' | 'approved' | 'declined' | 'removed';
  decline?: Decline;
  last4?: string;
  /** The gateway has given up telling Dues of it. */
  isUnheard?: boolean;
}

export type Entry = Terms & { reference: string };

export interface Schedule {
  id: string;
  status: 'new' | 'ready' | 'error' | 'suspended' | 'canceled' | 'completed';
  invoice?: string;
  entries: Entry[];
  /** Entries with no reference, as one edition shows them. No message can name one. Removed ones are left out. */
  unnamed: Terms[];
  /** How many declines were followed by another try. The gateway does not say of which entries. */
  archived: number;
  /** `mark` is the same for the same card number on one terminal, and means nothing elsewhere. */
  card?: { last4?: string; mark?: string; fingerprint?: string };
  holder: { name?: string; email?: string };
}

const STATUSES: Record<string, Schedule['status']> = {
  N: 'new',
  R: 'ready',
  E: 'error',
  S: 'suspended',
  X: 'canceled',
  C: 'completed',
  W: 'completed',
};
const RESULTS: Record<string, Terms['result']> = {
  N: 'pending',
  W: 'pending',
  A: 'approved',
  D: 'declined',
  S: 'removed',
  R: 'removed',
};

const letterOf = (fields: Fields, name: string): string => textOf(fields, name)?.toUpperCase() ?? '';
const referenceOf = (fields: Fields): string | undefined => textOf(fields, 'REFNUM', 'REF');

function isArchived(fields: Fields): boolean {
  const letter = letterOf(fields, 'RESULT');
  return letter === 'X' || (letter === 'S' && referenceOf(fields) === undefined);
}

function readEntry(fields: Fields): (Terms & { reference?: string }) | undefined {
  const date = fromGatewayDate(textOf(fields, 'DATE'));
  const amount = fromDollars(textOf(fields, 'AMT'));
  const result = RESULTS[letterOf(fields, 'RESULT')];
  if (date === undefined || amount === undefined || result === undefined) return undefined;
  const decline = result === 'declined' ? declineFrom(textOf(fields, 'RESPONSE') ?? '') : undefined;
  return {
    reference: referenceOf(fields)?.slice(0, 40),
    date,
    amount,
    result,
    decline,
    last4: last4Of(fields, 'CARDMASK'),
    isUnheard: letterOf(fields, 'NOTIFY') === 'E' || undefined,
  };
}

export function blockOf(fields: Fields): Fields {
  const nested = fields.SCHEDULEDATA;
  return typeof nested === 'object' && !Array.isArray(nested) ? { ...fields, ...nested } : fields;
}

/** All or nothing: acting on a block with an entry left out could add a payment twice. */
export function readSchedule(reply: Fields, id: string, terminalId: string): Schedule | undefined {
  const fields = blockOf(reply);
  const status = STATUSES[letterOf(fields, 'STATUS')];
  const listed = listOf(fields.PYMTS) ?? (fields.PYMTS === undefined || fields.PYMTS === '' ? [] : undefined);
  if (status === undefined || listed === undefined || (textOf(fields, 'SCHEDID') ?? id) !== id) return undefined;
  const entries = listed.filter((entry) => !isArchived(entry)).map(readEntry);
  if (!entries.every((entry) => entry !== undefined)) return undefined;
  const [last4, hash] = [last4Of(fields, 'CARDMASK'), textOf(fields, 'CARDHASH')];
  // An error proves no card: the first one that a payer tries on the hosted page can be declined.
  const hasCard = last4 !== undefined || hash !== undefined || status === 'ready';
  return {
    id,
    status,
    entries: entries.filter((entry): entry is Entry => entry.reference !== undefined),
    unnamed: entries.filter(({ reference, result }) => reference === undefined && result !== 'removed'),
    invoice: textOf(fields, 'INVOICE', 'INV'),
    archived: listed.length - entries.length,
    card: hasCard ? { last4, fingerprint: hash, mark: hash && digest(terminalId, hash).slice(0, 16) } : undefined,
    holder: { name: textOf(fields, 'CUSTNAME'), email: textOf(fields, 'CUSTEMAIL') },
  };
}
