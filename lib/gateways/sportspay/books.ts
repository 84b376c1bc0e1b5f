// Reads some days of a terminal's approved transactions, whether or not the gateway heeds the filters.

import { addDays, type CalendarDate } from '#lib/base/core/calendar.js';
import type { SportsPay } from './connection.js';
import {
  type Filters,
  marksOf,
  type NoRows,
  narrowed,
  QUERY_PAGE_SIZE,
  type Row,
  reachesPast,
  readPage,
} from './query.js';
import type { Transaction } from './transaction.js';

type Days = NonNullable<Filters['dates']>;

/** Why the books cannot be compared. An `unreadable` one ends a sentence that begins with the list. */
export type Hindrance = { kind: 'unreachable' | 'bad_credentials' } | { kind: 'unreadable'; cause: string };

export interface BooksPage {
  kind: 'page';
  /** Approved, of those days, and moving a payer's money. */
  lines: (Transaction & Required<Pick<Transaction, 'reference' | 'kind'>>)[];
  /** Why some others were left out. */
  unreadable?: string;
  /** Where the next page begins. Absent on the last. */
  next?: number;
}

const BEFORE_THE_GATEWAY = { from: '2001-01-01', to: '2001-01-02' };
const DAYS_SEARCHED = 400;

const unreadable = (cause: string): Hindrance => ({ kind: 'unreadable', cause });
const hindranceOf = (answer: NoRows): Hindrance =>
  answer === 'unusable' ? unreadable('is refused, or is in a layout that Dues does not know') : { kind: answer };

function flawOf({ reference, kind, amount, approved }: Transaction): string | undefined {
  if (reference === undefined) return 'has a line with no reference that Dues can read';
  if (kind === undefined) return 'has a line of a type that Dues cannot read';
  if (amount === undefined && kind !== 'void') return 'has a line with no amount that Dues can read';
  return approved ? undefined : 'has a line that does not say whether it was approved';
}

export class Books {
  readonly #line: SportsPay;
  readonly #days: Days;
  readonly #knownDay: () => Promise<CalendarDate | undefined>;
  readonly #approved: Filters;
  /** Whether the dates are sent. Decided by the first page. */
  #isDated: boolean | undefined;
  #heedsDates: boolean | undefined;
  #previous = '';

  /** `knownDay` gives a day on which this terminal is known to have a sale. */
  constructor(line: SportsPay, days: Days, knownDay: () => Promise<CalendarDate | undefined>) {
    this.#line = line;
    this.#days = days;
    this.#knownDay = knownDay;
    this.#approved = narrowed(line, ['APPR']).length > 0 ? { APPR: 'Y' } : {};
  }

  async page(skip: number): Promise<BooksPage | Hindrance> {
    const first = this.#isDated === undefined ? await this.#firstPage() : undefined;
    if (first && !Array.isArray(first)) return first;
    const filters = { ...this.#approved, dates: this.#isDated ? this.#days : undefined };
    const rows = (skip === 0 && first) || (await readPage(this.#line, filters, { skip }));
    if (typeof rows === 'string') return hindranceOf(rows);
    if (rows.length > 0 && marksOf(rows) === this.#previous) return unreadable('gives the same page at every offset');
    this.#previous = marksOf(rows);

    const ofThoseDays = await this.#ofThoseDays(rows);
    if (!Array.isArray(ofThoseDays)) return ofThoseDays;
    const stated = await this.#withOutcomes(ofThoseDays, filters, skip);
    if (!Array.isArray(stated)) return stated;
    const money = stated.filter(({ approved, undone, isOther }) => approved !== false && !undone && !isOther);
    const lines = money.flatMap(({ record, reference, kind, ...line }) =>
      reference && kind && !flawOf({ ...line, reference, kind }) ? [{ ...line, reference, kind }] : [],
    );
    const isLast = rows.length < QUERY_PAGE_SIZE || (!this.#heedsDates && reachesPast(rows, this.#days.from));
    return {
      kind: 'page',
      lines,
      unreadable: money.map(flawOf).find(Boolean),
      next: isLast ? undefined : skip + rows.length,
    };
  }

  /** Days that seem empty are looked for without the dates, or else need a control. */
  async #firstPage(): Promise<Row[] | Hindrance> {
    const ask = (dates?: Days): Promise<Row[] | NoRows> => readPage(this.#line, { ...this.#approved, dates });
    const mayDate = narrowed(this.#line, ['dates']).length > 0;
    const dated = mayDate ? await ask(this.#days) : 'unusable';
    if (dated === 'unreachable' || dated === 'bad_credentials') return hindranceOf(dated);
    this.#isDated = dated !== 'unusable' && dated.length > 0;
    if (this.#isDated && dated !== 'unusable') return dated;

    const plain = await ask();
    if (plain === 'unreachable' || plain === 'bad_credentials') return hindranceOf(plain);
    const hasLines = plain !== 'unusable' && plain.length > 0;
    if (hasLines && plain.every(({ date }) => date !== undefined)) return plain;
    if (dated === 'unusable' && (mayDate || plain === 'unusable' || hasLines)) return hindranceOf('unusable');

    const day = await this.#knownDay();
    if (day === undefined && !hasLines) return [];
    const { to } = this.#days;
    const range = day ? { from: day, to: day } : { from: addDays(to, -DAYS_SEARCHED), to: addDays(to, 1) };
    const control = mayDate ? await ask(range) : [];
    if (typeof control === 'string') return hindranceOf(control);
    return control.length > 0 ? [] : unreadable('is empty even for days on which there were sales');
  }

  /** A filter that works may count by another date than a line shows, so only without one do the lines' dates decide. */
  async #ofThoseDays(rows: Row[]): Promise<Row[] | Hindrance> {
    const { from, to } = this.#days;
    const isInside = ({ date }: Row): boolean => date !== undefined && date >= from && date <= to;
    if (rows.every(isInside)) return rows;
    if (this.#isDated && this.#heedsDates === undefined) {
      const none = await readPage(this.#line, { ...this.#approved, dates: BEFORE_THE_GATEWAY });
      if (none === 'unreachable' || none === 'bad_credentials') return hindranceOf(none);
      this.#heedsDates = none === 'unusable' || none.length === 0;
    }
    if (this.#heedsDates) return rows;
    return rows.every(({ date }) => date !== undefined)
      ? rows.filter(isInside)
      : unreadable('ignores the dates that are asked for, and has none that Dues can read');
  }

  /** A line that does not state its outcome is approved if the same page of the declined has nothing in common. */
  async #withOutcomes(rows: Row[], filters: Filters, skip: number): Promise<Row[] | Hindrance> {
    if (filters.APPR === undefined || rows.every(({ approved }) => approved !== undefined)) return rows;
    const declined = await readPage(this.#line, { ...filters, APPR: 'N' }, { skip });
    if (declined === 'unreachable' || declined === 'bad_credentials') return hindranceOf(declined);
    const isIgnored = declined === 'unusable' || declined.some(({ mark }) => rows.some((row) => row.mark === mark));
    return isIgnored ? rows : rows.map((row) => ({ ...row, approved: row.approved ?? true }));
  }
}
