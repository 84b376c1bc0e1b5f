import * as z from 'zod';
import type { Card, Customer, Decline, Locale } from '#lib/base/core/fields.js';
import { declineOf } from '../declines.js';
import type { Fees, Reporting } from '../extras.js';
import type { HeldCard } from '../gateway.js';
import { declineFrom } from './codes.js';
import type { Answer, SportsPay } from './connection.js';
import { feeFields, reportingFields } from './extra-fields.js';
import { cardFrom, customerFields, customerIdOf, fitText, fromDollars, heldCardFrom, toDollars } from './formats.js';
import { gatewayDown, mustSucceed } from './quotes.js';
import { type Fields, textOf } from './wire.js';

/** The parts of the hosted page that can be hidden. Its buttons have a letter too, which the vendor reserves. */
const EMBED_LETTERS = {
  wrapper: 'W',
  card_frame: 'C',
  header: 'H',
  info: 'I',
  amount: 'A',
  branding: 'S',
  partner: 'P',
};
export const pagePartSchema = z.enum(Object.keys(EMBED_LETTERS) as (keyof typeof EMBED_LETTERS)[]);

export interface SessionRequest {
  /** Called for each try, because a reference may be used only once. */
  newReference: () => string;
  amount: number;
  invoice: string;
  customer: Customer;
  description?: string;
  locale: Locale;
  /** The gateway may keep the card for this customer, and offer it on their next page. */
  saveCard?: boolean;
  fees?: Fees;
  reporting?: Reporting;
  /** Present for an embedded page. */
  hiddenParts?: z.infer<typeof pagePartSchema>[];
  /** Only for a terminal that takes return URLs with each session. */
  returnUrl?: string;
  /** The page attaches a card to this schedule, and with a `reference` charges that payment for its own amount. */
  schedule?: { id: string; server: number; reference?: string };
}

export interface Session {
  secureId: string;
  url: string;
  /** The server that opened it, which the other may lag behind. */
  server: number;
  reference: string;
  processingFee: number;
}

const sessionSchema = z.object({
  SECUREID: z.string().min(1).max(200),
  URL: z.url({ protocol: /^https?$/ }).max(1_000),
});

/** Thirteen digits, the one length that the vendor's examples attest. */
function newRequestId(line: SportsPay): string {
  return String(1e12 + (line.ctx.randomBytes(6).readUIntBE(0, 6) % 9e12));
}

/** Nobody holds the URL of a session whose reply was lost, so starting another is safe. */
export async function startSession(line: SportsPay, request: SessionRequest): Promise<Session> {
  const { amount, invoice, customer, description, locale, fees, reporting, hiddenParts, returnUrl } = request;
  const { schedule } = request;
  let reference = schedule?.reference ?? '';
  const fields = (): Fields => {
    const common = {
      TYPE: 'W',
      ACTION: 'StartSession',
      REQUESTID: newRequestId(line),
      LANG: locale === 'fr' ? 'F' : 'E',
      SUCCESSURL: returnUrl,
      FAILUREURL: returnUrl,
      ...customerFields(customer),
      CUSTID: request.saveCard ? customerIdOf(customer) : undefined,
      EMBED: hiddenParts && [...new Set(hiddenParts)].map((part) => EMBED_LETTERS[part]).join(''),
    };
    if (schedule) return { ...common, SCHEDID: schedule.id, REFNUM: schedule.reference };
    reference = request.newReference();
    return {
      ...common,
      AMT: toDollars(amount),
      REFNUM: reference,
      INV: invoice,
      DESC: fitText(description, 60),
      ...feeFields(fees),
      ...reportingFields(reporting, reference),
    };
  };
  const home = await line.ifWell(schedule?.server);
  const first = await line.ask('StartSession', fields, home);
  const wasDoubled = first.kind === 'reply' && ['9012', '9013'].includes(first.code);
  const reply = mustSucceed(wasDoubled ? await line.ask('StartSession', fields, home) : first);
  const session = sessionSchema.safeParse(reply.fields).data;
  if (session === undefined) throw gatewayDown();
  const processingFee = fromDollars(textOf(reply.fields, 'USERFEE')) ?? 0;
  return { secureId: session.SECUREID, url: session.URL, server: reply.server, reference, processingFee };
}

export interface Approval {
  reference?: string;
  amount?: number;
  processingFee?: number;
  authorizationCode?: string;
  transactionId?: string;
  card: Card;
  held?: HeldCard;
}

/** What the gateway says of a session. */
export type SessionAnswer =
  | { kind: 'approved' | 'captured'; approval: Approval }
  | { kind: 'declined'; decline: Decline }
  | { kind: 'canceled' | 'expired' }
  /** With `isRepeat`, an earlier copy of the message may have reached the other server. */
  | { kind: 'reversed'; isRepeat?: boolean }
  /** The payer has not finished. Asking again could cancel the page. */
  | { kind: 'too_early' }
  /** Its own server no longer knows it, which is also what a captured session can look like. */
  | { kind: 'gone' }
  | { kind: 'no_answer' };

type SessionRef = Pick<Session, 'secureId' | 'server'>;

const ENDINGS: Record<string, SessionAnswer> = {
  '9004': { kind: 'expired' },
  '9005': { kind: 'canceled' },
  '9007': { kind: 'declined', decline: declineOf('declined', '9007') },
  '9008': { kind: 'reversed' },
};

function sessionAnswer(answer: Answer, home: number, isAck: boolean): SessionAnswer {
  if (answer.kind !== 'reply') return { kind: 'no_answer' };
  const { code, text, fields } = answer;
  if (answer.class === 'success') {
    const acknowledged = textOf(fields, 'ACK')?.toUpperCase() ?? (isAck ? 'Y' : 'N');
    return { kind: acknowledged === 'Y' ? 'captured' : 'approved', approval: approvalFrom(fields) };
  }
  if (answer.class === 'decline') return { kind: 'declined', decline: declineFrom(text, code) };
  if (code === '9006') return { kind: answer.server === home ? 'gone' : 'no_answer' };
  if (code === '9015') return { kind: /CANCEL/i.test(text) ? 'canceled' : 'too_early' };
  return ENDINGS[code] ?? { kind: isAck && text.toUpperCase() === 'REVERSED' ? 'reversed' : 'no_answer' };
}

function approvalFrom(fields: Fields): Approval {
  return {
    reference: textOf(fields, 'REFNUM'),
    amount: fromDollars(textOf(fields, 'AMT')),
    processingFee: fromDollars(textOf(fields, 'USERFEE')),
    authorizationCode: textOf(fields, 'AUTH'),
    transactionId: textOf(fields, 'GATEREF'),
    card: cardFrom(fields),
    held: heldCardFrom(fields),
  };
}

/** Never captures: the approval and its card token are recorded first. Never call it before the payer is back. */
export async function getResult(line: SportsPay, { secureId, server }: SessionRef): Promise<SessionAnswer> {
  return sessionAnswer(
    await line.ask('GetResult', { TYPE: 'W', ACTION: 'GetResult', SECUREID: secureId }, server),
    server,
    false,
  );
}

/**
 * Captures. A repeat cannot capture twice. There is no opposite: what `ACK=N` does is not documented, so a payment is
 * released by never acknowledging it.
 */
export async function acknowledge(line: SportsPay, { secureId, server }: SessionRef): Promise<SessionAnswer> {
  const reply = await line.ask('Ack', { TYPE: 'W', ACTION: 'Ack', SECUREID: secureId, ACK: 'Y' }, server);
  const answer = sessionAnswer(reply, server, true);
  return answer.kind === 'reversed' ? { ...answer, isRepeat: reply.isRepeat } : answer;
}

export const RETURN_HINTS = ['approved', 'declined', 'canceled', 'timed_out', 'failed'] as const;
export type ReturnHint = (typeof RETURN_HINTS)[number];

const HINTS: Record<string, ReturnHint> = {
  '5000': 'approved',
  '5050': 'timed_out',
  '9004': 'timed_out',
  '5071': 'canceled',
  '5077': 'canceled',
  '9005': 'canceled',
  '5073': 'declined',
  '0205': 'declined',
  '9007': 'declined',
};

/** Reads the browser's return. The names may come in any case, and after a second `?`. */
export function readReturn(rawQuery: string): { secureId?: string; hint: ReturnHint } {
  const query = new Map(
    [...new URLSearchParams(rawQuery.replaceAll('?', '&'))].map(([name, value]) => [name.toUpperCase(), value]),
  );
  const status = query.get('STATUS') ?? '';
  return { secureId: query.get('SECUREID') || undefined, hint: (/^\d+$/.test(status) && HINTS[status]) || 'failed' };
}
