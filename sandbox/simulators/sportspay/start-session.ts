import { compactDay, easternDay } from './calendar.js';
import { instalmentFees, readFees } from './fees.js';
import { type Complaint, cents, DECIMAL_AMOUNT, optional, readLists, readTags, text } from './fields.js';
import type { Message } from './gateway.js';
import type { Session, Tags } from './records.js';
import { readSchedule } from './schedule-fields.js';
import { findPayment, isUnpaid } from './schedule-life.js';
import { takesCards } from './session-life.js';
import { isReferenceUsed } from './transactions.js';
import { dollars, type Reply, refuse, success } from './wire.js';

export const PAGE_PATH = '/api/HOSTPYMT/pay/';
const REFERENCE = /^[A-Za-z0-9/-]{8,40}$/;
const BAD_REFERENCE: Complaint = ['9013', 'INVALID REFNUM'];
const BAD_AMOUNT: Complaint = ['9024', 'INVALID AMT FORMAT'];
const NOT_WITH_SCHEDULE = ['AMT', 'USERFEE', 'PLATFEE', 'PLATCHRG', 'PLATFORM', 'SPLIT'];

function readRequestId(message: Message): string {
  const { fields, gateway, terminal } = message;
  const requestId = optional(fields, 'REQUESTID', /^(\d{5,20}|TOKEN)$/, ['9012', 'INVALID REQUESTID']);
  if (requestId === undefined) refuse('9011', 'MISSING REQUESTID');
  if ('INVOICE' in fields) refuse('9012', 'CANNOT MIX REQUESTID AND INVOICE');
  const earlier = requestId === 'TOKEN' ? undefined : gateway.index(terminal.terminalId).requestIds.get(requestId);
  return earlier !== undefined && gateway.knows(message, earlier) ? refuse('9012', 'DUPLICATE REQUESTID') : requestId;
}

/** The real gateway wants HTTPS. Plain HTTP passes here for loopback and for the terminal's own origin. */
function readUrl({ fields, terminal }: Message, name: string): string | undefined {
  const sent = text(fields, name);
  if (sent === undefined) return undefined;
  if (!terminal.dynamicUrls) refuse('9001', 'CANNOT OVERRIDE URLS');
  if (!/^https?:\/\/[!-~]+$/.test(sent) || !URL.canParse(sent)) refuse('9001', `INVALID ${name}`);
  const { protocol, hostname, origin } = new URL(sent);
  const local = ['127.0.0.1', 'localhost', '[::1]'].includes(hostname) || terminal.returnUrl.startsWith(`${origin}/`);
  return protocol === 'https:' || local ? sent : refuse('9001', `INVALID ${name}`);
}

type Purpose = Pick<Session, 'charge' | 'scheduleId' | 'tags'>;

function forSchedule(message: Message, tags: Tags): Purpose {
  for (const name of NOT_WITH_SCHEDULE) if (name in message.fields) refuse('9001', `${name} NOT ALLOWED`);
  if (tags.customerName === undefined) refuse('9016', 'MISSING CUST NAME');
  const schedule = readSchedule(message);
  if (!takesCards(schedule)) refuse('9001', 'SCHEDID NOT ALLOWED');
  const purpose = {
    scheduleId: schedule.scheduleId,
    tags: { ...tags, description: tags.description ?? schedule.tags.description },
  };
  const reference = optional(message.fields, 'REFNUM', REFERENCE, BAD_REFERENCE);
  if (reference === undefined) return purpose;
  const payment = findPayment(schedule, reference) ?? refuse('8308', 'PAYMENT NOT FOUND');
  if (!isUnpaid(payment)) refuse('8309', 'PAYMENT STATUS DOES NOT ALLOW THIS');
  return { ...purpose, charge: { reference, amount: payment.amount, fees: instalmentFees(message, payment.amount) } };
}

function forAmount(message: Message, tags: Tags, requestId: string): Purpose {
  const { fields, gateway, terminal } = message;
  const amount = cents(fields, 'AMT', BAD_AMOUNT, DECIMAL_AMOUNT) ?? refuse(...BAD_AMOUNT);
  if ((amount === 0) !== (requestId === 'TOKEN') || amount > gateway.readings.amountCeilingCents) {
    refuse('9025', 'AMT NOT ALLOWED');
  }
  if (amount === 0) return { tags };
  const reference =
    optional(fields, 'REFNUM', REFERENCE, BAD_REFERENCE) ?? `${compactDay(easternDay(message.at))}${requestId}`;
  const earlier = gateway.index(terminal.terminalId).sessionsByReference.get(reference);
  if ((earlier !== undefined && gateway.knows(message, earlier)) || isReferenceUsed(message, reference)) {
    refuse(...BAD_REFERENCE);
  }
  const charge = { reference, amount, fees: readFees(message, amount, 'hosted') };
  return { charge, tags: { ...tags, lists: readLists(fields, amount, '9001') } };
}

export function startSession(message: Message): Reply {
  const { fields, gateway, terminal, at, server } = message;
  if ('SECUREID' in fields) refuse('9001', 'SECUREID NOT ALLOWED');
  const requestId = readRequestId(message);
  const tags = readTags(message, { other: '9001', email: ['9014', 'INVALID CUST EMAIL'] });
  if (tags.customerEmail === undefined) refuse('9014', 'MISSING CUST EMAIL');
  const successUrl = readUrl(message, 'SUCCESSURL') ?? terminal.returnUrl;
  const embed = optional(fields, 'EMBED', /^[WCHIASP]+$/, ['9001', 'INVALID EMBED']);
  const session: Session = {
    ...('SCHEDID' in fields ? forSchedule(message, tags) : forAmount(message, tags, requestId)),
    secureId: gateway.randomHex(32).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-'),
    terminalId: terminal.terminalId,
    requestId,
    state: 'open',
    language: optional(fields, 'LANG', /^[EF]$/, ['9001', 'INVALID LANG']) === 'F' ? 'F' : 'E',
    embed: 'EMBED' in fields ? (embed ?? '') : undefined,
    successUrl,
    failureUrl: readUrl(message, 'FAILUREURL') ?? successUrl,
    earlyCalls: 0,
    forceDecline: message.fault === 'decline',
    at,
    server,
  };
  gateway.saveSession(session);
  const host = gateway.settings.origins[server];
  return success('SUCCESS', {
    SECUREID: session.secureId,
    URL: `${host}${PAGE_PATH}?SecureID=${session.secureId}`,
    HOST: host,
    USERFEE: dollars(session.charge?.fees.userFee ?? 0),
  });
}
