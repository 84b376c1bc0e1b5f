// The vendor does not document the records of a query, so every guess about them is here. A dialect comes before any.
import { type CalendarDate, instantAt } from '#lib/base/core/calendar.js';
import type { Dialect, RecordPart } from '#lib/base/core/dialect.js';
import { digest } from '#lib/base/core/ids.js';
import { MINUTE, SECOND } from '#lib/base/core/time.js';
import type { OperationKind } from '../gateway.js';
import { classOf, declineFrom } from './codes.js';
import { fromDollars, fromGatewayDate, GATEWAY_TIME_ZONE, last4Of } from './formats.js';
import { type Fields, listOf, textOf } from './wire.js';

const LIKELY_NAMES: Record<RecordPart, string[]> = {
  type: ['TYPE', 'TRANTYPE', 'TRANSTYPE', 'TXNTYPE'],
  reference: ['REFNUM', 'REF', 'REFERENCE'],
  invoice: ['INV', 'INVOICE'],
  amount: ['AMT', 'AMOUNT'],
  date: ['DATE', 'TRANDATE', 'TRANSDATE', 'TXNDATE', 'DATETIME'],
  time: ['TIME', 'TRANTIME', 'TRANSTIME', 'TXNTIME'],
  last4: ['LAST4', 'CARDMASK', 'CARD'],
  authorization: ['AUTHNUM', 'AUTH'],
  outcome: ['APPR', 'APPROVED'],
  response: ['RESPONSE', 'RESULTTEXT', 'TEXT'],
};
const OUTCOME_NAMES = ['STATUS', 'RESULT', 'OUTCOME', 'CODE', 'RESPCODE'];

/** `CREDIT` is not among them: it could as well name the sort of card. */
const TYPES = {
  sale: 'S E SALE PURCHASE',
  authorize: 'P A PREAUTH PREAUTHORIZATION AUTH AUTHONLY AUTHORIZATION',
  capture: 'C F COMPLETION PREAUTHCOMPLETION CAPTURE FORCEPOST',
  void: 'V VOID SALEVOID PURCHASEVOID',
  refund: 'R REFUND RETURN',
  refund_void: 'M REFUNDVOID RETURNVOID',
  other: 'T D K TRANSFER SETTLEMENT TOKENIZE',
};
type Type = keyof typeof TYPES;
const TYPES_BY_WORD = new Map(
  Object.entries(TYPES).flatMap(([type, words]) => words.split(' ').map((word) => [word, type as Type] as const)),
);

/** One line of the gateway's books. A part is absent when Dues cannot read it. */
export interface Transaction {
  kind?: OperationKind;
  reference?: string;
  invoice?: string;
  amount?: number;
  date?: CalendarDate;
  /** If it gives the time of day too. */
  at?: number;
  last4?: string;
  authorization?: string;
  /** What the record itself says. */
  approved?: boolean;
  response: string;
  /** Its own text says that it kept no money. */
  undone: boolean;
  /** Such as a split between terminals, which moves no payer's money. */
  isOther: boolean;
  /** A void of a refund, and not of a charge. */
  voidsRefund: boolean;
  /** The same whenever this line is listed. */
  mark: string;
}

function typeOf(word: string, { types = {}, ignoredTypes = [] }: Dialect): Type | undefined {
  if (ignoredTypes.includes(word)) return 'other';
  const letter = Object.entries(types).find(([, theirs]) => theirs === word)?.[0];
  return TYPES_BY_WORD.get(letter ?? word.replace(/[\s_-]/g, ''));
}

function amountOf(text: string | undefined, { wholeAmounts }: Dialect): number | undefined {
  const plain = text?.replace('$', '').replace(/,(?=\d{3})/g, '');
  return fromDollars(wholeAmounts === 'dollars' && plain?.includes('.') === false ? `${plain}.00` : plain);
}

function says(text: string | undefined): boolean | undefined {
  if (text === undefined) return undefined;
  if (/^(APPROV(ED|AL)|CAPTURED|SETTLED)\b|^0000$/i.test(text)) return true;
  const isCode = /^\d{4}$/.test(text) && classOf(text) === 'decline';
  return isCode || /^(NOT APPROV|DECLIN)/i.test(text) || declineFrom(text).code !== 'declined' ? false : undefined;
}

const FLAGS: Record<string, boolean> = { Y: true, YES: true, TRUE: true, N: false, NO: false, FALSE: false };

/** Nothing unless it says, and agrees with itself. */
function approvalOf(record: Fields, outcome: string, response: string, { outcomes }: Dialect): boolean | undefined {
  if (outcome === outcomes?.approved || outcome === outcomes?.declined) return outcome === outcomes.approved;
  const flag = FLAGS[textOf(record, ...LIKELY_NAMES.outcome)?.toUpperCase() ?? ''];
  const texts = [outcome, response, ...OUTCOME_NAMES.map((name) => textOf(record, name))];
  const [first, ...others] = [flag, ...texts.map(says)].filter((one) => one !== undefined);
  return others.every((other) => other === first) ? first : undefined;
}

function momentOf(day: string | undefined, time: string | undefined): Pick<Transaction, 'date' | 'at'> {
  const [, datePart, rest] = /^(\d{4}[-/]?\d\d[-/]?\d\d)[ T]?(.*)$/.exec(day ?? '') ?? [];
  const date = fromGatewayDate(datePart?.replaceAll('/', '-'));
  const [, hour, minute, second = 0] = /^([01]\d|2[0-3]):?(\d\d):?(\d\d)?$/.exec(time ?? rest ?? '') ?? [];
  if (date === undefined || hour === undefined) return { date };
  return {
    date,
    at: instantAt(GATEWAY_TIME_ZONE, date, Number(hour)) + Number(minute) * MINUTE + Number(second) * SECOND,
  };
}

export function readTransaction(record: Fields, dialect: Dialect = {}): Transaction {
  const namesOf = (name: RecordPart): string[] =>
    dialect.fields?.[name] ? [dialect.fields[name]] : LIKELY_NAMES[name];
  const part = (name: RecordPart): string | undefined => textOf(record, ...namesOf(name));
  const amount = amountOf(part('amount'), dialect);
  const type = typeOf(part('type')?.toUpperCase() ?? '', dialect);
  const kind = type === 'refund_void' ? 'void' : type === 'other' ? undefined : type;
  const [outcome, response] = [part('outcome')?.toUpperCase() ?? '', part('response') ?? ''];
  const status = [outcome, response, textOf(record, 'STATUS', 'RESULT')].join(' ');
  const identity = [kind, part('reference'), amount, part('date'), part('time'), part('authorization'), record.GATEREF];
  return {
    // Completing a hold for nothing releases it.
    kind: kind === 'capture' && amount === 0 ? 'void' : kind,
    reference: part('reference'),
    invoice: part('invoice'),
    amount: amount === undefined ? undefined : Math.abs(amount),
    ...momentOf(part('date'), part('time')),
    last4: last4Of(record, ...namesOf('last4')),
    authorization: part('authorization'),
    approved: approvalOf(record, outcome, response, dialect),
    response,
    undone: kind !== 'void' && kind !== 'refund' && amount !== 0 && /REVERS|NOT CAPTURED/i.test(status),
    isOther: type === 'other',
    voidsRefund: type === 'refund_void',
    mark: digest(JSON.stringify(identity)).slice(0, 16),
  };
}

const ENVELOPE = ['CODE', 'TEXT', 'DATE', 'TIME', 'DUR', 'ECHO'];

const isGroup = (value: Fields[string]): value is Fields => typeof value === 'object' && !Array.isArray(value);

/** A record's own fields come before those of a group inside it, such as its card. */
function flattened(record: Fields): Fields {
  const inner = Object.values(record)
    .filter(isGroup)
    .flatMap((group) => Object.entries(flattened(group)));
  return Object.fromEntries([...inner, ...Object.entries(record).filter(([, value]) => !isGroup(value))]);
}

/** The records of a successful reply, however deep they lie. Nothing if it holds something else that may be them. */
export function recordsIn(reply: Fields, request: Fields, dialect: Dialect): Fields[] | undefined {
  const isRecord = (fields: Fields): boolean => {
    const { reference, amount } = readTransaction(fields, dialect);
    return reference !== undefined && amount !== undefined;
  };
  const groupsIn = (fields: Fields): Fields[] => [fields, ...Object.values(fields).filter(isGroup).flatMap(groupsIn)];
  const body = Object.fromEntries(Object.entries(reply).filter(([name]) => !ENVELOPE.includes(name)));
  const groups = groupsIn(body);
  const lists = groups.flatMap((group) => Object.values(group).map((value) => listOf(value)?.map(flattened)));
  const filled = lists.filter((list): list is Fields[] => list !== undefined && list.length > 0);
  const found = filled.find((list) => list.some(isRecord)) ?? filled[0] ?? groups.filter(isRecord);
  if (found.length > 0 || lists.some((list) => list !== undefined)) return found;
  const isIdle = ([name, value]: [string, Fields[string]]): boolean =>
    name in request || name === 'TERMID' || typeof value !== 'string' || /^\d{0,3}$|^false$/i.test(value);
  return groups.every((group) => Object.entries(group).every(isIdle)) ? [] : undefined;
}
