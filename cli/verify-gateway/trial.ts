// The steps from which the questions are built.

import { randomBytes } from 'node:crypto';
import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import type { Dialect } from '#lib/base/core/dialect.js';
import { SECOND } from '#lib/base/core/time.js';
import { customerFields, GATEWAY_TIME_ZONE, toCompactDate } from '#lib/gateways/sportspay/formats.js';
import { type Fields, listOf, textOf, toBrackets } from '#lib/gateways/sportspay/wire.js';
import type { Io } from '../io.js';
import { CouldNotTell, type TestGateway } from './gateway.js';

export const AMOUNT = '1.00';
export const CUSTOMER = { name: 'Dues Check', email: 'check@example.com', id: 'dues-check' };
const POLL_MS = 5 * SECOND;
const PATIENCE_MS = 120 * SECOND;

export interface Trial {
  io: Io;
  gateway: TestGateway;
  /** What has been learnt so far, in this run and in earlier ones. */
  dialect: Dialect;
  card: string;
  decliningCard?: string;
  listenPort?: number;
}

export const newReference = (): string => `CHECK${randomBytes(7).toString('hex').toUpperCase()}`;
/** Under both of the names that the vendor's documents use. */
export const bothNames = (reference: string): Record<string, string> => ({ REFNUM: reference, REF: reference });
export const today = ({ io }: Trial): CalendarDate => dateIn(GATEWAY_TIME_ZONE, io.now());
export const holds = (record: Fields, value: string): boolean => Object.values(record).includes(value);

export async function saleFields(trial: Trial, reference: string, server = 0): Promise<Fields> {
  return {
    TYPE: 'S',
    AMT: AMOUNT,
    REF: reference,
    INV: reference,
    ...(await trial.gateway.tokenize(trial.card, AMOUNT, server)),
  };
}

export async function newSale(trial: Trial): Promise<{ reference: string; token?: string }> {
  const reference = newReference();
  return { reference, token: textOf(await trial.gateway.must('Sale', await saleFields(trial, reference)), 'TOKEN') };
}

/** Gives up after two minutes. */
export async function patiently<Value>(
  { io }: Trial,
  look: () => Promise<Value | undefined>,
): Promise<{ value?: Value; waitedMs: number }> {
  for (let waitedMs = 0; ; waitedMs += POLL_MS) {
    const value = await look();
    if (value !== undefined || waitedMs >= PATIENCE_MS) return { value, waitedMs };
    await io.sleep(POLL_MS);
  }
}

export function payment(trial: Trial, daysAhead: number, names: Record<string, string>): Record<string, string> {
  return { DATE: toCompactDate(addDays(today(trial), daysAhead)), AMT: AMOUNT, ...names };
}

export const onSchedule = (subtype: string, scheduleId: string): Fields => ({
  TYPE: 'L',
  SUBTYPE: subtype,
  SCHEDID: scheduleId,
});

export async function createSchedule({ gateway, dialect }: Trial, list: Record<string, string>[]): Promise<string> {
  const scheduleId = newReference();
  const payments = dialect.paymentList === 'brackets' ? toBrackets(list) : list;
  await gateway.must('CS', { ...onSchedule('CS', scheduleId), INVOICE: scheduleId, PYMTS: payments });
  return scheduleId;
}

/** A schedule that is complete refuses, and needs no canceling. */
export async function cancelSchedule({ gateway }: Trial, scheduleId: string): Promise<void> {
  await gateway.send('SC', onSchedule('SC', scheduleId)).catch(() => undefined);
}

export async function attachCard({ gateway }: Trial, scheduleId: string, card: string): Promise<void> {
  const { TOKEN } = await gateway.tokenize(card, AMOUNT);
  await gateway.must('AC', { ...onSchedule('AC', scheduleId), TOKEN, ...customerFields(CUSTOMER) });
}

export async function paymentsOf({ gateway }: Trial, scheduleId: string): Promise<Fields[]> {
  const reply = await gateway.must('GS', onSchedule('GS', scheduleId));
  const nested = reply.SCHEDULEDATA;
  return listOf((typeof nested === 'object' && !Array.isArray(nested) ? nested : reply).PYMTS) ?? [];
}

export async function resultOf(trial: Trial, scheduleId: string, reference: string): Promise<string | undefined> {
  return textOf((await paymentsOf(trial, scheduleId)).find((entry) => holds(entry, reference)) ?? {}, 'RESULT');
}

export function requirePerson({ io }: Trial): NonNullable<Io['askPerson']> {
  if (io.askPerson) return io.askPerson;
  throw new CouldNotTell('It needs a person to pay a hosted page. Run this in a terminal.');
}
