import * as z from 'zod';
import type { Dialect } from '#lib/base/core/dialect.js';
import type { Customer, Decline } from '#lib/base/core/fields.js';
import type { Refusal } from '../gateway.js';
import { declineFrom, refusalFrom } from './codes.js';
import type { Answer, SportsPay } from './connection.js';
import { customerFields, fitText, toCompactDate, toDollars } from './formats.js';
import { blockOf, type Entry, readSchedule, type Schedule } from './schedule-block.js';
import { type Fields, textOf, toBrackets } from './wire.js';

/** The dates that the gateway takes, counted from its own today. */
export const DAYS_BACK_MAX = 30;
export const DAYS_AHEAD_MAX = 365;
/** It does not restore a schedule with a payment later than this. */
export const RESTORE_DAYS_LATE_MAX = 90;

export const scheduleIdSchema = z
  .string()
  .regex(/^[A-Za-z0-9-]{10,40}$/, 'Must be 10 to 40 letters, digits or hyphens');

const paymentSchema = z.object({ reference: z.string(), date: z.string(), amount: z.int() });

/** A change to a schedule. It is stored before it is sent, so it holds no token and nothing personal. */
export const scheduleMessageSchema = z.discriminatedUnion('type', [
  z.object({ type: z.literal('create'), payments: z.array(paymentSchema) }),
  z.object({ type: z.literal('add'), payment: paymentSchema, asList: z.boolean() }),
  z.object({ type: z.literal('update'), payment: paymentSchema }),
  /** `copies` is how many unpaid entries bear the reference. One message removes one. */
  z.object({ type: z.literal('remove'), reference: z.string(), copies: z.int() }),
  z.object({ type: z.literal('collect'), reference: z.string() }),
  z.object({ type: z.enum(['attach', 'suspend', 'restore', 'cancel']) }),
]);
export type ScheduleMessage = z.infer<typeof scheduleMessageSchema>;

export interface Addressee {
  scheduleId: string;
  server: number;
  invoice: string;
  customer: Customer;
  description?: string;
  /** The card to attach. */
  token?: string;
}

export type Reading =
  | { kind: 'found'; schedule: Schedule; server: number }
  | { kind: 'missing'; server: number }
  | { kind: 'unreachable'; refusal?: Refusal }
  | { kind: 'bad_credentials' };

export type Receipt =
  | { kind: 'done'; schedule?: Schedule; token?: string }
  | { kind: 'refused'; decline: Decline; cause?: 'locked' | 'payment_data' | 'no_card' }
  | { kind: 'not_sent' }
  | { kind: 'unknown' };

/** With `only`, the other server is not asked, because it may not yet know of a recent change. */
export async function getSchedule(
  line: SportsPay,
  scheduleId: string,
  { server, only }: { server: number; only: boolean },
): Promise<Reading> {
  const fields = { TYPE: 'L', SUBTYPE: 'GS', SCHEDID: scheduleId };
  let answer: Answer = await (only
    ? line.askServer(server, 'GS', fields)
    : line.ask('GS', fields, await line.ifWell(server)));
  if (only && answer.kind === 'unknown') answer = await line.askServer(server, 'GS', fields);
  if (answer.kind !== 'reply') return { kind: 'unreachable' };
  if (answer.class === 'auth') return { kind: 'bad_credentials' };
  if (answer.code === '8307') return { kind: 'missing', server: answer.server };
  const schedule = answer.class === 'success' ? readSchedule(answer.fields, scheduleId, line.terminalId) : undefined;
  if (schedule !== undefined) return { kind: 'found', schedule, server: answer.server };
  line.ctx.log.warn('SportsPay answered GS with no readable schedule', { scheduleId, code: answer.code });
  return {
    kind: 'unreachable',
    refusal: answer.class === 'success' ? undefined : { code: answer.code, said: answer.said },
  };
}

/** The editions disagree on the name, and under the wrong one the gateway silently assigns its own. */
const referenceFields = (reference: string): Record<string, string> => ({ REFNUM: reference, REF: reference });

function paymentFields({ reference, date, amount }: z.infer<typeof paymentSchema>): Record<string, string> {
  return { DATE: toCompactDate(date), AMT: toDollars(amount), ...referenceFields(reference) };
}

/** The editions disagree on how a list is written, too. */
function listForms({ paymentList }: Dialect, payments: z.infer<typeof paymentSchema>[]): Fields[] {
  const list = payments.map(paymentFields);
  const forms = [{ PYMTS: list }, { PYMTS: toBrackets(list) }];
  return paymentList === 'brackets' ? forms.reverse() : forms;
}

/** Where there are several forms, the likeliest comes first. */
function wireOf(message: ScheduleMessage, to: Addressee, dialect: Dialect): [subtype: string, ...forms: Fields[]] {
  switch (message.type) {
    case 'create': {
      const lists = message.payments.length === 0 ? [{}] : listForms(dialect, message.payments);
      return ['CS', ...lists.map((list) => ({ INVOICE: to.invoice, DESC: fitText(to.description, 60), ...list }))];
    }
    case 'attach':
      return ['AC', { TOKEN: to.token, ...customerFields(to.customer) }];
    case 'add': {
      const [single, lists] = [paymentFields(message.payment), listForms(dialect, [message.payment])];
      return dialect.addPayment === 'list' ? ['PA', ...lists, single] : ['PA', single, ...lists];
    }
    case 'update':
      return ['PU', paymentFields(message.payment)];
    case 'remove':
      return ['PR', referenceFields(message.reference)];
    case 'collect':
      return ['PP', referenceFields(message.reference)];
    case 'suspend':
      return ['SS', {}];
    case 'restore':
      return ['SR', {}];
    case 'cancel':
      return ['SC', {}];
  }
}

const CAUSES: Record<string, 'locked' | 'payment_data' | 'no_card'> = {
  '8311': 'locked',
  '8312': 'no_card',
  '8304': 'payment_data',
  '8300': 'payment_data',
  '1000': 'payment_data',
};

function receiptOf(answer: Answer, message: ScheduleMessage, scheduleId: string, terminalId: string): Receipt {
  if (answer.kind !== 'reply') return answer;
  const { code, text, fields } = answer;
  if (answer.class === 'success') {
    const schedule = blockOf(fields).PYMTS === undefined ? undefined : readSchedule(fields, scheduleId, terminalId);
    return { kind: 'done', schedule, token: textOf(fields, 'TOKEN') };
  }
  if (answer.class === 'auth') return { kind: 'not_sent' };
  if (answer.class === 'decline') return { kind: 'refused', decline: declineFrom(text, code) };
  if (answer.class === 'duplicate' || (answer.class === 'unlisted' && message.type === 'collect'))
    return { kind: 'unknown' };
  return { kind: 'refused', decline: refusalFrom(code), cause: CAUSES[code] };
}

/** A gateway may also answer a form that it does not read with success, and add nothing. */
function isPassedOver(message: ScheduleMessage, receipt: Receipt): boolean {
  if (receipt.kind === 'refused') return receipt.cause === 'payment_data';
  if (message.type !== 'add' || receipt.kind !== 'done' || receipt.schedule === undefined) return false;
  const { reference, date, amount } = message.payment;
  const { entries, unnamed } = receipt.schedule;
  // One under a reference of the gateway's own is still the one that was added. Dues's own begin alike.
  const isRenamed = (entry: Entry): boolean =>
    entry.date === date && entry.amount === amount && !entry.reference.startsWith(reference.slice(0, 25));
  return unnamed.length === 0 && !entries.some((entry) => entry.reference === reference || isRenamed(entry));
}

/**
 * Goes to one server, and in another form only once the last has certainly done nothing. Whatever the receipt says,
 * only a block tells what the schedule now is.
 */
export async function changeSchedule(line: SportsPay, message: ScheduleMessage, to: Addressee): Promise<Receipt> {
  const [subtype, ...forms] = wireOf(message, to, line.dialect);
  let first: Receipt | undefined;
  for (const fields of forms) {
    const request = { TYPE: 'L', SUBTYPE: subtype, SCHEDID: to.scheduleId, ...fields };
    const receipt = receiptOf(
      await line.askServer(to.server, subtype, request),
      message,
      to.scheduleId,
      line.terminalId,
    );
    if (!isPassedOver(message, receipt)) return receipt;
    first ??= receipt;
  }
  return first ?? { kind: 'not_sent' };
}
