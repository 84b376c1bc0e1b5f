import type { Gateway, Message } from './gateway.js';
import type { Tags } from './records.js';
import { type Fields, FORMAT_ERROR, type Group, parseBrackets, refuse } from './wire.js';

/** The code and text that refuse a field. */
export type Complaint = readonly [code: string, text: string];

export const ILLEGAL_AMOUNT: Complaint = ['1011', 'ILLEGAL AMT'];
export const DESCRIPTION = /^\P{Cc}{1,60}$/u;
export const DECIMAL_AMOUNT = /^\d{1,10}\.\d\d$/;
const AMOUNT = /^\d{1,10}(\.\d\d)?$/;
const NAME = /^[A-Za-z0-9 '.-]{1,40}$/;
const ACCENTED_NAME = /^[\p{L}\p{M}0-9 '.-]{1,40}$/u;
const EMAIL = /^(?=.{3,60}$)[\w.!#$%+{|}~-]+@[\w.!#$%+{|}~-]+$/;

/** One edition allows punctuation, and the guide's own schedule has a hyphen. */
export function invoiceFormat({ readings: { looseInvoices } }: Gateway, on: 'schedule' | 'other'): RegExp {
  const isLoose = looseInvoices === 'everywhere' || (looseInvoices === 'on_schedules' && on === 'schedule');
  return isLoose ? /^[\w#./ -]{5,30}$/ : /^[A-Za-z0-9]{5,20}$/;
}

/** Every field name that the vendor documents for the simulated messages. */
export const KNOWN_FIELDS = new Set(
  `TERMID PASS TYPE SUBTYPE ACTION JSON ECHO AMT USERFEE PLATFEE PLATCHRG PLATFORM REF REFNUM REQUESTID SECUREID SCHEDID
  INV INVOICE DESC CUSTNAME CUSTEMAIL CUSTID TOKEN LANG SUCCESSURL FAILUREURL EMBED ACK AUTH AUTHNUM DATE STARTDATE
  ENDDATE PROGRAM PLAYER ACCOUNT SPLIT PYMTS CARD EXP CVV2 TRACK OPERID KEY LAST4 APPR SETT SKIP
  LASTDEP DEPNUM`.split(/\s+/),
);

/** A blank field counts as absent. */
export function text(fields: Fields, name: string): string | undefined {
  const value = fields[name];
  if (Array.isArray(value)) refuse(...FORMAT_ERROR);
  return value === '' ? undefined : value;
}

export function optional(fields: Fields, name: string, format: RegExp, complaint: Complaint): string | undefined {
  const value = text(fields, name);
  if (value !== undefined && !format.test(value)) refuse(...complaint);
  return value;
}

export function required(fields: Fields, name: string, format: RegExp, complaint: Complaint): string {
  return optional(fields, name, format, complaint) ?? refuse(...complaint);
}

/** An amount with no decimal point is already in cents. */
export function cents(fields: Fields, name: string, complaint: Complaint, format = AMOUNT): number | undefined {
  const value = optional(fields, name, format, complaint);
  return value === undefined ? undefined : Number(value.replace('.', ''));
}

export function list(fields: Fields, name: string): Group[] | undefined {
  const value = fields[name];
  if (value === undefined || value === '') return undefined;
  return typeof value === 'string' ? parseBrackets(value) : value;
}

export function readTags(
  { fields, gateway }: Message,
  complaints: { other: string; email: Complaint; invoice?: Complaint },
): Tags {
  const name = gateway.readings.accentedNames === 'accepted' ? ACCENTED_NAME : NAME;
  return {
    invoice: optional(
      fields,
      'INV',
      invoiceFormat(gateway, 'other'),
      complaints.invoice ?? [complaints.other, 'INVALID INV'],
    ),
    description: optional(fields, 'DESC', DESCRIPTION, [complaints.other, 'INVALID DESC']),
    customerName: optional(fields, 'CUSTNAME', name, [complaints.other, 'INVALID CUSTNAME']),
    customerEmail: optional(fields, 'CUSTEMAIL', EMAIL, complaints.email),
    customerId: optional(fields, 'CUSTID', /^[\w-]{1,40}$/, [complaints.other, 'INVALID CUSTID']),
  };
}

const LINE_ITEM = { DESC: DESCRIPTION };
const LIST_FORMATS: Record<string, Record<string, RegExp>> = {
  PROGRAM: LINE_ITEM,
  PLAYER: LINE_ITEM,
  ACCOUNT: LINE_ITEM,
  SPLIT: {
    TRANGP: /^[A-Za-z0-9]{1,8}$/,
    RECV: /^[A-Za-z0-9]{8}$/,
    REF: /^[A-Za-z0-9/-]{5,40}$/,
    MSG: /^[A-Za-z0-9 ]{1,30}$/,
  },
};

/** Line items and transfers. Each list may fall short of the total, but not pass it. */
export function readLists(fields: Fields, total: number, code: string): Tags['lists'] {
  let lists: Tags['lists'];
  for (const [name, formats] of Object.entries(LIST_FORMATS)) {
    const groups = list(fields, name);
    if (groups === undefined) continue;
    const complaint: Complaint = [code, `INVALID ${name}`];
    let sum = 0;
    for (const group of groups) {
      for (const [field, format] of Object.entries(formats)) required(group, field, format, complaint);
      sum += cents(group, 'AMT', complaint) ?? refuse(...complaint);
    }
    if (sum > total) refuse(code, `${name} EXCEEDS AMT`);
    lists = { ...lists, [name]: groups };
  }
  return lists;
}
