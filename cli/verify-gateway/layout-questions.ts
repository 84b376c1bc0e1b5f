// Learns how the gateway lays out a query's records, and which filters work.

import { addDays, dateIn, daysBetween } from '#lib/base/core/calendar.js';
import { type Dialect, QUERY_FILTERS, type QueryFilter, type RecordPart } from '#lib/base/core/dialect.js';
import { SECOND } from '#lib/base/core/time.js';
import { declineFrom } from '#lib/gateways/sportspay/codes.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { type Filters, readPage } from '#lib/gateways/sportspay/query.js';
import { readTransaction, type Transaction } from '#lib/gateways/sportspay/transaction.js';
import { type Fields, textOf } from '#lib/gateways/sportspay/wire.js';
import { lineOf, type Made, rowsUnder } from './client.js';
import { answered, type Question } from './question.js';
import { type Specimens, specimensOf } from './specimens.js';
import { holds, newReference, type Trial } from './trial.js';

const NEEDED: RecordPart[] = ['type', 'reference', 'invoice', 'amount'];
/** They differ between two cards, which would pass for a difference of outcome. */
const OF_THE_CARD = /CARD|HASH|TOKEN|BRAND|EXP|BIN/;

const wordOf = (record: Fields | undefined, name: string): string | undefined =>
  record && textOf(record, name)?.toUpperCase();

/** The parts whose value is known from what was sent. */
function namesByValue(trial: Trial, record: Fields, { operation, outcome }: Made): Dialect['fields'] {
  const { reference, invoice, amount, fees, sentAt } = operation;
  const authorization = outcome.kind === 'approved' ? outcome.authorizationCode : undefined;
  const fits: Partial<Record<RecordPart, (read: Transaction, name: string) => boolean>> = {
    reference: (read) => read.reference === reference,
    invoice: (read) => read.invoice === invoice,
    amount: (read) => read.amount === amount || read.amount === amount + (fees?.processing ?? 0),
    authorization: (read) => authorization !== undefined && read.authorization === authorization,
    last4: (read) => read.last4 === trial.card.slice(-4),
    date: ({ date }) => date !== undefined && Math.abs(daysBetween(date, dateIn(GATEWAY_TIME_ZONE, sentAt))) <= 1,
    time: (_read, name) => /^\d\d:\d\d(:\d\d)?$/.test(textOf(record, name) ?? ''),
  };
  const found = Object.entries(fits).flatMap(([part, fit]) => {
    const name = Object.keys(record).find((one) => fit(readTransaction(record, { fields: { [part]: one } }), one));
    return name === undefined ? [] : [[part, name] as const];
  });
  return Object.fromEntries(found);
}

type Records = Record<'sale' | 'last' | 'refund' | 'hold' | 'voided' | 'declined', Fields[]>;

/** The type is the same on two sales, and another on a refund. */
function typesOf(records: Records, names: string[]): Dialect {
  const [sale, last, refund] = [records.sale[0], records.last[0], records.refund[0]];
  const candidates = names.filter(
    (one) => wordOf(sale, one) === wordOf(last, one) && wordOf(refund, one) !== wordOf(sale, one),
  );
  const isGuessed = (one: string): boolean => readTransaction(last ?? {}, { fields: { type: one } }).kind === 'sale';
  const name = names.find(isGuessed) ?? candidates[0];
  if (name === undefined || refund === undefined) return {};
  const [S, R] = [wordOf(last, name), wordOf(refund, name)];
  // Newest first, and a hold that has been captured may be listed no more.
  const [C, P] = records.hold.map((record) => wordOf(record, name));
  const V = records.voided.map((record) => wordOf(record, name)).find((word) => word !== S);
  const isNew = (word: string | undefined, i: number, all: unknown[]): boolean =>
    word !== undefined && all.indexOf(word) === i;
  const words = [S, R, C, P, V].map((word, i, all) => (isNew(word, i, all) ? word : undefined));
  const types = Object.fromEntries([...'SRCPV'].flatMap((letter, i) => (words[i] ? [[letter, words[i]]] : [])));
  return { fields: { type: name }, types };
}

/** The outcome is the one field that is the same on all that was approved, and another on a decline. */
function outcomesOf({ sale, last, refund, declined: [declined] }: Records, names: string[]): Dialect {
  if (declined === undefined) return {};
  const response = names.find((one) => declineFrom(textOf(declined, one) ?? '').code !== 'declined');
  const isStated = readTransaction(declined).approved === false && readTransaction(last[0] ?? {}).approved === true;
  const [outcome, another] = names.filter((one) => {
    const words = new Set([...sale, ...last, ...refund].map((record) => wordOf(record, one)));
    return (
      one !== response &&
      !OF_THE_CARD.test(one) &&
      words.size === 1 &&
      !words.has(undefined) &&
      !words.has(wordOf(declined, one))
    );
  });
  const fields = response === undefined ? {} : { response };
  if (isStated || outcome === undefined || another !== undefined) return { fields };
  return {
    fields: { ...fields, outcome },
    outcomes: { approved: wordOf(last[0], outcome), declined: wordOf(declined, outcome) },
  };
}

async function recordsOf(trial: Trial, specimens: Specimens): Promise<Records> {
  const under = async (made: Made | undefined, outcome?: 'N'): Promise<Fields[]> =>
    made ? (await rowsUnder(trial, made.operation.reference, outcome)).map(({ record }) => record) : [];
  const { sale, last, refund, hold, voided, declined } = specimens;
  return {
    sale: await under(sale),
    last: await under(last),
    refund: await under(refund),
    hold: await under(hold),
    voided: await under(voided),
    declined: await under(declined, 'N'),
  };
}

const queryRecords: Question = {
  id: 'query-records',
  text: 'What are the fields of a transaction called?',
  async ask(trial) {
    const specimens = await specimensOf(trial);
    const records = await recordsOf(trial, specimens);
    const [last = {}] = records.last;
    const known = namesByValue(trial, last, specimens.last);
    const others = Object.keys(last).filter((name) => !Object.values(known ?? {}).includes(name));
    const [types, outcomes] = [typesOf(records, others), outcomesOf(records, others)];
    const fields = { ...known, ...types.fields, ...outcomes.fields };
    const isDollars = wordOf(records.sale[0], fields.amount ?? '') === '1';
    const { storedTokenSale, listedAfterMs } = specimens;
    const dialect: Dialect = {
      ...types,
      ...outcomes,
      fields,
      storedTokenSale,
      ...(isDollars && { wholeAmounts: 'dollars' }),
    };
    const seen = `It showed after ${listedAfterMs / SECOND} s, with the fields ${Object.keys(last).join(', ')}.`;
    const lacking = NEEDED.filter((part) => fields[part] === undefined);
    if (lacking.length > 0)
      return { ...answered('unreadable', `${seen} None gives its ${lacking.join(' or ')}.`, true), dialect };
    return { ...answered('readable', seen), dialect };
  },
};

/** A filter works if it finds a sale that fits it, and not one that does not. */
async function workingFilters(trial: Trial): Promise<QueryFilter[]> {
  const { reference, invoice, sentAt } = (await specimensOf(trial)).last.operation;
  const day = dateIn(GATEWAY_TIME_ZONE, sentAt);
  const days = (from: number, to: number): Filters => ({ dates: { from: addDays(day, from), to: addDays(day, to) } });
  const other = newReference();
  const tries: Record<QueryFilter, { fitting: Filters[]; other: Filters }> = {
    REFNUM: { fitting: [{ REFNUM: reference }], other: { REFNUM: other } },
    REF: { fitting: [{ REF: reference }], other: { REF: other } },
    INV: { fitting: [{ INV: invoice }], other: { INV: other } },
    dates: { fitting: [days(0, 0), days(-1, 1)], other: days(-9, -8) },
    APPR: { fitting: [{ APPR: 'Y' }], other: { APPR: 'N' } },
  };
  const finds = async (filters: Filters): Promise<boolean> => {
    const page = await readPage(lineOf(trial), filters);
    if (page === 'unreachable') throw trial.gateway.unanswered('Query');
    return typeof page !== 'string' && page.some(({ record }) => holds(record, reference));
  };
  const working: QueryFilter[] = [];
  for (const name of QUERY_FILTERS) {
    const found = await Promise.all(tries[name].fitting.map(finds));
    if (found.every(Boolean) && !(await finds(tries[name].other))) working.push(name);
  }
  return working;
}

const queryFilters: Question = {
  id: 'query-reference',
  text: 'Does a query filter by REFNUM or by REF, and which other filters work?',
  async ask(trial) {
    const filters = await workingFilters(trial);
    const heeded = filters.filter((name) => name === 'REFNUM' || name === 'REF');
    const reading = ['neither', heeded.join(), 'either'][heeded.length] ?? '';
    return { ...answered(reading, `The filters that work: ${filters.join(', ') || 'none'}.`), dialect: { filters } };
  },
};

export const layoutQuestions = [queryRecords, queryFilters];
