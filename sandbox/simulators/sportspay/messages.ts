import type { Fault } from '../faults.js';
import { compactDay, easternDay, easternTime } from './calendar.js';
import { depositList } from './deposits.js';
import { completion, forcePost, newTransaction, settlement, tokenize, voidTransaction } from './direct.js';
import { KNOWN_FIELDS, optional, text } from './fields.js';
import type { Gateway, Message } from './gateway.js';
import { query } from './query.js';
import { checkUserFee, userFee } from './quotes.js';
import type { ServerIndex } from './records.js';
import { formatJson } from './schedule-block.js';
import { SCHEDULE_MESSAGES } from './schedules.js';
import { releaseOverdue } from './session-life.js';
import { ack, getResult } from './session-result.js';
import { startSession } from './start-session.js';
import { getApiKey } from './tokenization.js';
import {
  type Fields,
  FORMAT_ERROR,
  formatTagValue,
  parseJson,
  parseTagValue,
  Refusal,
  type Reply,
  refuse,
} from './wire.js';

type Operation = readonly [name: string, handle: (message: Message) => Reply];

const SALE: Operation = ['Sale', (message) => newTransaction(message, 'S')];

/** By `TYPE`, then `ACTION` or `SUBTYPE`. */
const OPERATIONS = new Map<string, Operation>([
  ['W STARTSESSION', ['StartSession', startSession]],
  ['W GETRESULT', ['GetResult', getResult]],
  ['W ACK', ['Ack', ack]],
  ['W CHECKUSERFEE', ['CheckUserFee', checkUserFee]],
  ['Z TA', ['GetAPIKey', getApiKey]],
  ['Z UF', ['UserFee', userFee]],
  ['S', SALE],
  ['E S', SALE],
  ['A', ['AuthOnly', (message) => newTransaction(message, 'A')]],
  ['F', ['ForcePost', forcePost]],
  ['P', ['PreAuth', (message) => newTransaction(message, 'P')]],
  ['C', ['Completion', completion]],
  ['V', ['Void', (message) => voidTransaction(message, 'V')]],
  ['R', ['Refund', (message) => newTransaction(message, 'R')]],
  ['M', ['RefundVoid', (message) => voidTransaction(message, 'M')]],
  ['K', ['Tokenize', tokenize]],
  ['D', ['Settlement', settlement]],
  ['Q T', ['Query', query]],
  ['Q DL', ['DepositList', depositList]],
  ...Object.entries(SCHEDULE_MESSAGES).map((operation): [string, Operation] => [`L ${operation[0]}`, operation]),
]);

const OUTAGE: Reply = { TEXT: 'GATEWAY UNAVAILABLE', CODE: '9901' };
const SAVE_FAILED: Reply = { TEXT: 'SAVE FAILED', CODE: '8399' };

function operationOf(fields: Fields): Operation {
  const type = text(fields, 'TYPE') ?? refuse(...FORMAT_ERROR);
  const selector = type === 'W' ? text(fields, 'ACTION')?.toUpperCase() : text(fields, 'SUBTYPE');
  const operation = OPERATIONS.get(type) ?? OPERATIONS.get(`${type} ${selector ?? ''}`);
  if (operation !== undefined) return operation;
  if (type === 'W') refuse('9010', 'INVALID ACTION');
  return type === 'L' || type === 'Q' ? refuse('8300', 'INVALID SUBTYPE') : refuse('1019', 'TRAN TYPE INVALID');
}

function admit(gateway: Gateway, server: ServerIndex, fields: Fields, fault: Fault | undefined): Message {
  const { readings } = gateway;
  const names = Object.keys(fields);
  if (names[0] !== 'TERMID') refuse(...FORMAT_ERROR);
  const terminal = gateway.terminals.get(text(fields, 'TERMID') ?? '') ?? refuse('1001', 'INVALID TERMID');
  if (fault === 'bad_credentials' || fields.PASS !== terminal.password) {
    refuse(readings.wrongPasswordCode, readings.wrongPasswordCode === '9128' ? 'INVALID PASSWORD' : 'ACCESS DENIED');
  }
  if (readings.unknownFields === 'refused' && names.some((name) => !KNOWN_FIELDS.has(name))) refuse(...FORMAT_ERROR);
  optional(fields, 'ECHO', /^[A-Za-z0-9]{1,60}$/, FORMAT_ERROR);
  optional(fields, 'OPERID', /^[A-Za-z0-9]{3}$/, ['1028', 'INVALID OPERID']);
  const at = gateway.options.now();
  releaseOverdue(gateway, at);
  return { gateway, terminal, fields, server, fault, at };
}

function orRefusal<Result>(act: () => Result): Result | Reply {
  try {
    return act();
  } catch (error) {
    if (error instanceof Refusal) return { TEXT: error.message, CODE: error.code };
    throw error;
  }
}

/** A reply from the gateway, a page from the proxy in front of it, or a dropped connection. */
function exchange(gateway: Gateway, server: ServerIndex, fields: Fields): Reply | Response | undefined {
  const [name, handle] = operationOf(fields);
  gateway.received.set(name, (gateway.received.get(name) ?? 0) + 1);
  const fault = gateway.options.faults.take(name, server);
  if (fault === 'lose_request') return undefined;
  if (fault === 'outage' || (fault === 'no_ack' && name === 'Ack')) return OUTAGE;
  if (fault === 'unlisted_refusal' || fault === 'not_set_up')
    return { TEXT: 'TERMINAL OPTION NOT ENABLED', CODE: '9040' };
  if (fault === 'rate_limit')
    return new Response('Too Many Requests', { status: 429, headers: { 'Retry-After': '1' } });

  const act = (): Reply => orRefusal(() => handle(admit(gateway, server, fields, fault)));
  const reply = act();
  switch (fault) {
    case 'duplicate':
      return act();
    case 'lose_reply':
      return undefined;
    case 'hidden_success':
      return fields.TYPE === 'L' && name !== 'GS' ? SAVE_FAILED : OUTAGE;
    case 'garbled_reply':
      return new Response('<html><h1>502 Bad Gateway</h1></html>', {
        status: 502,
        headers: { 'Content-Type': 'text/html' },
      });
    default:
      return reply;
  }
}

/** Answers one gateway message in the encoding that it asks for. `undefined` drops the connection. */
export function answerMessage(gateway: Gateway, server: ServerIndex, body: string): Response | undefined {
  const isJson = body.trimStart().startsWith('{');
  let fields: Fields = {};
  const reply = orRefusal(() => {
    fields = isJson ? parseJson(body) : parseTagValue(body.trim());
    return exchange(gateway, server, fields);
  });
  if (reply === undefined || reply instanceof Response) return reply;

  const now = gateway.options.now();
  const day = easternDay(now);
  const DATE = gateway.readings.replyDate === 'dashed' ? day : compactDay(day);
  const whole = { ...reply, ECHO: fields.ECHO, DATE, TIME: easternTime(now), DUR: '0.125' };
  const asJson = isJson || fields.JSON === 'Y';
  return new Response(asJson ? formatJson(gateway, whole) : formatTagValue(whole), {
    headers: { 'Content-Type': asJson ? 'application/json' : 'text/plain' },
  });
}
