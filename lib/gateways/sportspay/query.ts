// Transaction Query. The vendor does not document its reply, so every assumption about that reply is in this file.

import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import type { Finding, OperationKind } from '../gateway.js';
import { declineFrom } from './codes.js';
import type { Answer, SportsPay } from './connection.js';
import { fromDollars, fromGatewayDate, GATEWAY_TIME_ZONE, heldCardFrom, last4Of, toCompactDate } from './formats.js';
import { type Fields, listOf, textOf } from './wire.js';

export const QUERY_PAGE_SIZE = 10;
const LOOK_UP_PAGES_MAX = 20;
const NO_RECORDS = '8340';

const KINDS: Record<string, OperationKind> = {
  S: 'sale',
  E: 'sale',
  P: 'authorize',
  A: 'authorize',
  C: 'capture',
  F: 'capture',
  V: 'void',
  M: 'void',
  R: 'refund',
};

/** One line of the gateway's books. A part is absent when no field of a likely name holds it. */
export interface Transaction {
  kind?: OperationKind;
  reference?: string;
  invoice?: string;
  amount?: number;
  date?: CalendarDate;
  last4?: string;
  approved?: boolean;
  /** Its own text says that it kept no money. */
  undone: boolean;
  /** A split between terminals, which moves no payer's money. */
  isTransfer: boolean;
  /** A void of a refund, and not of a charge. */
  voidsRefund: boolean;
}

export function readTransaction(record: Fields): Transaction {
  const amount = fromDollars(textOf(record, 'AMT', 'AMOUNT'));
  const type = textOf(record, 'TYPE', 'TRANTYPE', 'TRANSTYPE', 'TXNTYPE')?.toUpperCase() ?? '';
  const kind = KINDS[type];
  const approval = textOf(record, 'APPR', 'APPROVED')?.toUpperCase();
  return {
    // Completing a hold for nothing releases it.
    kind: kind === 'capture' && amount === 0 ? 'void' : kind,
    reference: textOf(record, 'REFNUM', 'REF', 'REFERENCE'),
    invoice: textOf(record, 'INV', 'INVOICE'),
    amount: amount === undefined ? undefined : Math.abs(amount),
    date: fromGatewayDate(textOf(record, 'DATE', 'TRANDATE')),
    last4: last4Of(record, 'LAST4', 'CARDMASK', 'CARD'),
    approved: approval === 'Y' || approval === 'N' ? approval === 'Y' : undefined,
    undone: /REVERS|NOT CAPTURED/i.test(responseOf(record)),
    isTransfer: type === 'T',
    voidsRefund: type === 'M',
  };
}

const responseOf = (record: Fields): string => textOf(record, 'RESPONSE', 'RESULTTEXT', 'TEXT') ?? '';

/** `undefined` means that the gateway gave no usable answer. */
function recordsOf(answer: Answer): Fields[] | undefined {
  if (answer.kind !== 'reply') return undefined;
  if (answer.code === NO_RECORDS) return [];
  const lists = answer.class === 'success' ? Object.values(answer.fields).map(listOf) : [];
  return lists.find((list) => list !== undefined && list.length > 0);
}

function queryFields(from: CalendarDate, to: CalendarDate, approved: boolean, skip: number): Fields {
  const dates = { STARTDATE: toCompactDate(from), ENDDATE: toCompactDate(to) };
  return { TYPE: 'Q', SUBTYPE: 'T', APPR: approved ? 'Y' : 'N', ...dates, SKIP: skip === 0 ? undefined : String(skip) };
}

/** One page of these days' approved transactions, newest first. */
export async function listTransactions(
  line: SportsPay,
  { from, to }: { from: CalendarDate; to: CalendarDate },
  skip: number,
): Promise<Transaction[] | 'unreachable' | 'refused'> {
  const answer = await line.ask('Query', queryFields(from, to, true, skip));
  if (answer.kind !== 'reply') return 'unreachable';
  // An empty list is too little to call one payment missing, but it does end a list.
  const isEmpty =
    answer.class === 'success' && Object.values(answer.fields).some((value) => listOf(value)?.length === 0);
  return recordsOf(answer)?.map(readTransaction) ?? (isEmpty ? [] : 'refused');
}

export interface Sought {
  reference: string;
  invoice?: string;
  since: number;
  /** A capture or void bears the reference of what it acts on, so only its kind tells it apart. */
  kind?: 'capture' | 'void';
}

/** Looks on both servers, among the approved and then the declined. Only a record with our exact reference counts. */
export async function findTransaction(line: SportsPay, sought: Sought): Promise<Finding> {
  let isCleanMiss = true;
  for (const approved of [true, false]) {
    for (const server of line.servers) {
      const finding = await search(line, server, sought, approved);
      if (finding.kind === 'inconclusive') isCleanMiss = false;
      else if (finding.kind !== 'missing') return finding;
    }
  }
  return { kind: isCleanMiss ? 'missing' : 'inconclusive' };
}

/**
 * A Void carries no invoice, so its record may have none, or it may have no record and only take the charge off the
 * list. It counts as missing only while the charge is still listed.
 */
export async function findVoid(line: SportsPay, sought: Sought, chargedAt: number): Promise<Finding> {
  const finding = await findTransaction(line, sought);
  if (finding.kind !== 'missing') return finding;
  const untagged = await findTransaction(line, { ...sought, invoice: undefined });
  if (untagged.kind === 'approved') return untagged;
  const charge = await findTransaction(line, { ...sought, kind: undefined, since: chargedAt });
  return charge.kind === 'approved' ? finding : { kind: 'inconclusive' };
}

/** One query, for watching a page that is still open. A miss proves nothing. */
export async function showsAsApproved(line: SportsPay, server: number, sought: Sought): Promise<boolean> {
  return (await search(line, server, sought, true)).kind === 'approved';
}

function soughtFields(line: SportsPay, { reference, invoice, since }: Sought, approved: boolean, page: number): Fields {
  // A day's margin on each side covers the midnight batch close and any disagreement about the zone.
  const from = addDays(dateIn(GATEWAY_TIME_ZONE, since), -1);
  const to = addDays(dateIn(GATEWAY_TIME_ZONE, line.ctx.now()), 1);
  return {
    ...queryFields(from, to, approved, page * QUERY_PAGE_SIZE),
    REFNUM: reference,
    REF: reference,
    INV: invoice,
  };
}

/** The amount of every refund that bears this reference. Nothing unless the whole list could be read. */
export async function refundsUnder(line: SportsPay, sought: Sought): Promise<number[] | undefined> {
  const amounts: number[] = [];
  for (let page = 0; page < LOOK_UP_PAGES_MAX; page += 1) {
    const records = recordsOf(await line.ask('Query', soughtFields(line, sought, true, page)));
    if (records === undefined) break;
    for (const { kind, reference, amount, approved = true, undone } of records.map(readTransaction)) {
      if (kind === 'refund' && reference === sought.reference && approved && !undone && amount) amounts.push(amount);
    }
    if (records.length < QUERY_PAGE_SIZE) return amounts;
  }
  return undefined;
}

async function search(line: SportsPay, server: number, sought: Sought, approved: boolean): Promise<Finding> {
  const { reference, invoice } = sought;
  for (let page = 0; page < LOOK_UP_PAGES_MAX; page += 1) {
    const records = recordsOf(await line.askServer(server, 'Query', soughtFields(line, sought, approved, page)));
    if (records === undefined) break;
    const ours = records.filter((record) => Object.values(record).includes(reference));
    const match = ours.find((record) => sought.kind === undefined || readTransaction(record).kind === sought.kind);
    if (match !== undefined) return verdictOf(match, approved);
    // Anything but legible records of this same invoice means that a filter was ignored, so a miss proves nothing.
    const isSibling = (entry: Transaction): boolean => entry.invoice === invoice && !!entry.reference && !!entry.kind;
    if (!records.map(readTransaction).every(isSibling)) break;
    if (records.length < QUERY_PAGE_SIZE) return { kind: 'missing' };
  }
  return { kind: 'inconclusive' };
}

function verdictOf(record: Fields, askedForApproved: boolean): Finding {
  const { approved = askedForApproved, undone } = readTransaction(record);
  if (!approved) return { kind: 'declined', decline: declineFrom(responseOf(record)) };
  if (undone) return { kind: 'missing' };
  const authorizationCode = textOf(record, 'AUTHNUM', 'AUTH');
  return { kind: 'approved', authorizationCode, transactionId: textOf(record, 'GATEREF'), held: heldCardFrom(record) };
}
