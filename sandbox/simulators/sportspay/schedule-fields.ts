import { addDays, easternDay, parseDay } from './calendar.js';
import { askIssuer, EXPIRY, findToken, isCardNumber, issueToken, makeCard, redeem } from './cards.js';
import { type Complaint, cents, DESCRIPTION, optional, readTags, required, text } from './fields.js';
import type { Message } from './gateway.js';
import type { Schedule, ScheduledPayment, Tags, Token } from './records.js';
import { findPayment, viewOf } from './schedule-life.js';
import { type Fields, refuse } from './wire.js';

export const SCHEDULE_ID = /^[A-Za-z0-9-]{10,40}$/;
export const BAD_SCHEDULE_ID: Complaint = ['8306', 'INVALID SCHEDID'];
const PAYMENT_REFERENCE = /^[A-Za-z0-9/-]{10,40}$/;
const BAD_REFERENCE: Complaint = ['9013', 'INVALID REFNUM'];
const BAD_CARD: Complaint = ['8305', 'INVALID CARD DATA'];
const DAYS_BACK_MAX = 30;
const DAYS_AHEAD_MAX = 365;

export function readSchedule(message: Message): Schedule {
  const scheduleId = required(message.fields, 'SCHEDID', SCHEDULE_ID, BAD_SCHEDULE_ID);
  const schedule = message.gateway.index(message.terminal.terminalId).schedules.get(scheduleId);
  if (schedule === undefined || viewOf(message, schedule) === undefined) refuse('8307', 'SCHEDULE NOT FOUND');
  return schedule;
}

export function readPayment({ fields, gateway }: Message, schedule: Schedule): ScheduledPayment {
  const reference = required(fields, gateway.readings.scheduleReferenceField, PAYMENT_REFERENCE, BAD_REFERENCE);
  return findPayment(schedule, reference) ?? refuse('8308', 'PAYMENT NOT FOUND');
}

export function readDate({ at }: Message, fields: Fields): string | undefined {
  const sent = text(fields, 'DATE');
  if (sent === undefined) return undefined;
  const day = parseDay(sent) ?? refuse('8304', 'INVALID DATE');
  const today = easternDay(at);
  const inRange = day >= addDays(today, -DAYS_BACK_MAX) && day <= addDays(today, DAYS_AHEAD_MAX);
  return inRange ? day : refuse('8304', 'DATE OUT OF RANGE');
}

export function readAmount({ gateway }: Message, fields: Fields): number | undefined {
  const amount = cents(fields, 'AMT', ['8314', 'INVALID AMT']);
  return amount === 0 || (amount ?? 0) > gateway.readings.amountCeilingCents ? refuse('8314', 'INVALID AMT') : amount;
}

/** A reference sent under the name that the gateway does not read is silently replaced by one of its own. */
export function readNewPayments(message: Message, entries: Fields[], firstId: number): ScheduledPayment[] {
  const { gateway, terminal } = message;
  const { scheduleReferenceField, repeatedPaymentReference } = gateway.readings;
  const used = gateway.index(terminal.terminalId).paymentReferences;
  const seen = new Set<string>();
  return entries.map((entry, position) => {
    const date = readDate(message, entry) ?? refuse('8304', 'MISSING DATE');
    const amount = readAmount(message, entry) ?? refuse('8304', 'MISSING AMT');
    optional(entry, 'DESC', DESCRIPTION, ['8304', 'INVALID DESC']);
    const reference =
      optional(entry, scheduleReferenceField, PAYMENT_REFERENCE, BAD_REFERENCE) ?? gateway.randomHex(20).toUpperCase();
    if (repeatedPaymentReference === 'refused' && (used.has(reference) || seen.has(reference)))
      refuse(...BAD_REFERENCE);
    seen.add(reference);
    return { id: firstId + position, reference, date, amount, result: 'N', notify: 'N', cardMask: '', response: '' };
  });
}

export function readScheduleTags(message: Message): Tags {
  return readTags(message, { other: '8300', email: ['8300', 'INVALID CUSTEMAIL'] });
}

function readRawCard(message: Message): Token {
  const number = text(message.fields, 'CARD') ?? '';
  if (!isCardNumber(number)) refuse(...BAD_CARD);
  optional(message.fields, 'CVV2', /^\d{3,4}$/, BAD_CARD);
  return issueToken(message, makeCard(number, required(message.fields, 'EXP', EXPIRY, BAD_CARD)), 'one_time');
}

/** Spends a one-time token, so read it last. A card new to the gateway is checked unless it is about to be charged. */
export function readCard(message: Message, purpose: 'save' | 'charge'): { token: Token; holder: Tags } | undefined {
  const sent = text(message.fields, 'TOKEN');
  if (sent === undefined && text(message.fields, 'CARD') === undefined) return undefined;
  const holder = readScheduleTags(message);
  if (holder.customerName === undefined) refuse('8305', 'MISSING CUSTNAME');
  if (holder.customerEmail === undefined) refuse('8305', 'MISSING CUSTEMAIL');
  const given = sent === undefined ? readRawCard(message) : (findToken(message, sent) ?? refuse(...BAD_CARD));
  const token = redeem(message, given);
  const decline = purpose === 'save' && given !== token ? askIssuer(message, token.card, 'save') : undefined;
  return decline === undefined ? { token, holder } : refuse('0205', decline);
}
