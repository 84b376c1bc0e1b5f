// Transaction Query. Any of its filters may be ignored, or may match nothing, so it is asked in ever plainer forms.

import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import type { QueryFilter } from '#lib/base/core/dialect.js';
import type { OperationKind } from '../gateway.js';
import type { SportsPay } from './connection.js';
import { GATEWAY_TIME_ZONE, toCompactDate } from './formats.js';
import { readTransaction, recordsIn, type Transaction } from './transaction.js';
import type { Fields } from './wire.js';

export const QUERY_PAGE_SIZE = 10;
const PAGES_MAX = 20;
const NO_RECORDS = '8340';

export type Row = Transaction & { record: Fields };

/** `unusable` is an answer, but a refusal or one that cannot be read. */
export type NoRows = 'unreachable' | 'bad_credentials' | 'unusable';

export interface Filters {
  REFNUM?: string;
  REF?: string;
  INV?: string;
  dates?: { from: CalendarDate; to: CalendarDate };
  APPR?: 'Y' | 'N';
}

/** One page, newest first. Without `server`, from whichever answers. */
export async function readPage(
  line: SportsPay,
  { dates, ...named }: Filters,
  { skip = 0, server }: { skip?: number; server?: number } = {},
): Promise<Row[] | NoRows> {
  const range = dates && { STARTDATE: toCompactDate(dates.from), ENDDATE: toCompactDate(dates.to) };
  const request = { TYPE: 'Q', SUBTYPE: 'T', ...named, ...range, SKIP: skip === 0 ? undefined : String(skip) };
  const answer = await (server === undefined ? line.ask('Query', request) : line.askServer(server, 'Query', request));
  if (answer.kind !== 'reply') return 'unreachable';
  if (answer.class === 'auth') return 'bad_credentials';
  if (answer.code === NO_RECORDS) return [];
  const records = answer.class === 'success' ? recordsIn(answer.fields, request, line.dialect) : undefined;
  return records?.map((record) => ({ ...readTransaction(record, line.dialect), record })) ?? 'unusable';
}

/** Whether the pages after this one hold only older days. Not if the list shows itself to run the other way. */
export function reachesPast(page: Transaction[], day: CalendarDate): boolean {
  const [first, last] = [page[0], page.at(-1)];
  if (first?.date === undefined || last?.date === undefined) return false;
  return last.date < day && first.date >= last.date && (first.at ?? 0) >= (last.at ?? 0);
}

export const marksOf = (page: Transaction[]): string => page.map(({ mark }) => mark).join();

export interface Sought {
  reference: string;
  invoice?: string;
  since: number;
  /** A capture or void bears the reference of what it acts on, so only its kind tells it apart. */
  kind?: 'capture' | 'void';
  /** What it would look like if the gateway listed it under another reference. */
  likeness?: { kind: OperationKind; amount: number };
}

export type Form = QueryFilter[];

const FORMS: Form[] = [
  ['REFNUM', 'REF', 'INV', 'dates', 'APPR'],
  ['REFNUM', 'REF', 'INV', 'APPR'],
  ['REFNUM', 'REF', 'APPR'],
  ['REFNUM', 'APPR'],
  ['REF', 'APPR'],
  ['INV', 'APPR'],
  ['REFNUM', 'REF'],
  ['APPR'],
  [],
];

/** Those of these filters that the dialect allows, and that there is a value for. */
export function narrowed({ dialect }: SportsPay, form: Form, { invoice }: Pick<Sought, 'invoice'> = {}): Form {
  return form.filter((name) => (dialect.filters?.includes(name) ?? true) && (name !== 'INV' || invoice !== undefined));
}

export function formsFor(line: SportsPay, sought: Sought): Form[] {
  const all = FORMS.map((form) => narrowed(line, form, sought));
  return [...new Map(all.map((form) => [form.join(), form])).values()];
}

export interface Search {
  sought: Sought;
  form: Form;
  server?: number;
}

export interface Found {
  rows: Row[];
  /** `cut` means that there may be more. */
  end: 'whole' | 'cut' | NoRows;
}

export const isDown = (end: Found['end']): boolean => end === 'unreachable' || end === 'bad_credentials';

/** Any field may be the one, so that a lost payment is found even where no name has been guessed. */
const bears = ({ record }: Row, reference: string): boolean => Object.values(record).includes(reference);

/** The records that `wanted` picks: by default, those that bear the reference. */
export async function collect(
  line: SportsPay,
  { sought, form, server }: Search,
  outcome: 'Y' | 'N',
  wanted = (row: Row): boolean => bears(row, sought.reference),
): Promise<Found> {
  const { reference, invoice, since } = sought;
  // A day's margin on each side covers the midnight batch close and any disagreement about the zone.
  const from = addDays(dateIn(GATEWAY_TIME_ZONE, since), -1);
  const dates = { from, to: addDays(dateIn(GATEWAY_TIME_ZONE, line.ctx.now()), 1) };
  const all: Filters = { REFNUM: reference, REF: reference, INV: invoice, dates, APPR: outcome };
  const filters: Filters = Object.fromEntries(form.map((name) => [name, all[name]]));
  const isOpenList = !form.some((name) => name === 'REFNUM' || name === 'REF' || name === 'INV');
  const rows: Row[] = [];
  let [skip, previous] = [0, ''];
  for (let pages = 0; pages < PAGES_MAX; pages += 1) {
    const page = await readPage(line, filters, { skip, server });
    if (typeof page === 'string') return { rows, end: page };
    if (page.length > 0 && marksOf(page) === previous) break;
    const earlier = new Set(rows.map(({ mark }) => mark));
    rows.push(...page.filter((row) => wanted(row) && !earlier.has(row.mark)));
    if (page.length < QUERY_PAGE_SIZE || reachesPast(page, from)) return { rows, end: 'whole' };
    // Where the filters are ignored, only the last forms page on through other people's payments.
    if (!isOpenList && !page.every((row) => bears(row, reference) || bears(row, invoice ?? reference))) break;
    [skip, previous] = [skip + page.length, marksOf(page)];
  }
  return { rows, end: 'cut' };
}

/**
 * The records under the reference, each with its outcome where that is sure. One that does not state it counts as
 * approved only if the filter is seen to work: asked for the declined, the gateway leaves it out.
 */
export async function collectApproved(line: SportsPay, search: Search): Promise<Found> {
  const found = await collect(line, search, 'Y');
  if (found.rows.every(({ approved }) => approved !== undefined)) return found;
  if (!search.form.includes('APPR')) return found;
  const declined = await collect(line, search, 'N');
  if (declined.end !== 'whole') return { ...found, end: declined.end };
  const isAmbiguous = new Set(declined.rows.map(({ mark }) => mark));
  const rows = found.rows.map((row) => ({
    ...row,
    approved: row.approved ?? (!isAmbiguous.has(row.mark) || undefined),
  }));
  return { ...found, rows };
}

export const isKept = ({ approved, undone }: Transaction): boolean => approved === true && !undone;

/** All the approved records under a reference, from the first form that shows any. `forms` bounds how many are tried. */
export async function recordsUnder(line: SportsPay, sought: Sought, forms = Infinity): Promise<Row[] | NoRows> {
  let isEmpty = false;
  for (const form of formsFor(line, sought).slice(0, forms)) {
    const { rows, end } = await collectApproved(line, { sought, form });
    if (end === 'unreachable' || end === 'bad_credentials') return end;
    if (rows.some(({ approved }) => approved === undefined)) return 'unusable';
    if (end === 'whole' && rows.length > 0) return rows.filter(isKept);
    isEmpty ||= end === 'whole';
  }
  return isEmpty ? [] : 'unusable';
}
