// The steps from which the questions are built.
import { randomBytes, randomInt } from 'node:crypto';
import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import { SECOND } from '#lib/base/core/time.js';
import { GATEWAY_TIME_ZONE, toCompactDate } from '#lib/gateways/sportspay/formats.js';
import { type Fields, listOf, textOf } from '#lib/gateways/sportspay/wire.js';
import type { Io } from '../io.js';
import { CouldNotTell, SUCCESS, type TestGateway } from './gateway.js';

export const AMOUNT = '1.00';
const HOLDER = { CUSTNAME: 'Dues Check', CUSTEMAIL: 'check@example.com' };
const POLL_MS = 5 * SECOND;
const PATIENCE_MS = 120 * SECOND;

export interface Trial {
  io: Io;
  gateway: TestGateway;
  card: string;
  decliningCard?: string;
  listenPort?: number;
}

export const newReference = (): string => `CHECK${randomBytes(7).toString('hex').toUpperCase()}`;
/** Under both of the names that the vendor's documents use. */
export const bothNames = (reference: string): Fields => ({ REFNUM: reference, REF: reference });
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

export async function query({ gateway }: Trial, filter: Fields): Promise<Fields[]> {
  const reply = await gateway.send('Query', { TYPE: 'Q', SUBTYPE: 'T', APPR: 'Y', ...filter });
  if (reply.code === '8340') return [];
  if (reply.code !== SUCCESS) throw gateway.unexpected('Query', reply);
  return Object.values(reply.fields).flatMap((value) => listOf(value) ?? []);
}

export async function recordsOf(trial: Trial, reference: string): Promise<Fields[]> {
  return (await query(trial, { ...bothNames(reference), INV: reference })).filter((record) => holds(record, reference));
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

export async function untilListed(trial: Trial, reference: string): Promise<{ record: Fields; waitedMs: number }> {
  const { value, waitedMs } = await patiently(trial, async () => (await recordsOf(trial, reference))[0]);
  if (value === undefined) throw new CouldNotTell('No query showed an approved sale within two minutes.');
  return { record: value, waitedMs };
}

export function payment(trial: Trial, daysAhead: number, names: Fields): Fields {
  return { DATE: toCompactDate(addDays(today(trial), daysAhead)), AMT: AMOUNT, ...names };
}

export const onSchedule = (subtype: string, scheduleId: string): Fields => ({
  TYPE: 'L',
  SUBTYPE: subtype,
  SCHEDID: scheduleId,
});

export async function createSchedule({ gateway }: Trial, payments: Fields[]): Promise<string> {
  const scheduleId = newReference();
  await gateway.must('CS', { ...onSchedule('CS', scheduleId), INVOICE: scheduleId, PYMTS: payments });
  return scheduleId;
}

/** A schedule that is complete refuses, and needs no canceling. */
export async function cancelSchedule({ gateway }: Trial, scheduleId: string): Promise<void> {
  await gateway.send('SC', onSchedule('SC', scheduleId)).catch(() => undefined);
}

export async function attachCard({ gateway }: Trial, scheduleId: string, card: string): Promise<void> {
  const { TOKEN } = await gateway.tokenize(card, AMOUNT);
  await gateway.must('AC', { ...onSchedule('AC', scheduleId), TOKEN, ...HOLDER });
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

/** Leaves the payment approved and not acknowledged. Returns the fields that name its session. */
export async function approveOnPage(trial: Trial, fields: Fields): Promise<Fields> {
  const { gateway } = trial;
  const askPerson = requirePerson(trial);
  const start = { TYPE: 'W', ACTION: 'StartSession', REQUESTID: String(randomInt(1e12, 1e13)), ...HOLDER, ...fields };
  const opened = await gateway.must('StartSession', start);
  await askPerson(
    `Pay with a test card at ${textOf(opened, 'URL')}\nThe page that follows may not load. Press Enter within two minutes of paying.`,
  );
  const session = { TYPE: 'W', SECUREID: textOf(opened, 'SECUREID') };
  const result = await gateway.must('GetResult', { ...session, ACTION: 'GetResult' });
  if (textOf(result, 'ACK') === 'Y') throw new CouldNotTell('The gateway captured the payment without being asked to.');
  return session;
}
