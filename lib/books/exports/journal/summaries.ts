// Files for accounting programs: one journal for each month and program, since a club's books want no line for each payer.
import { type Accounts, JOURNAL_ACCOUNTS } from '#lib/accounts/merchants/accounts.js';
import type { CalendarDate } from '#lib/base/core/calendar.js';
import type { Locale } from '#lib/base/core/fields.js';
import { digest } from '#lib/base/core/ids.js';
import { linesOf } from '../../journal/entry.js';
import type { MonthPart } from '../../journal/totals.js';
import type { Cell } from '../csv.js';
import { labelOf, type Posted } from './chart.js';

export interface Summary {
  /** At most the 21 characters that QuickBooks takes. The same days and program always get the same. */
  number: string;
  from: CalendarDate;
  to: CalendarDate;
  currency: string;
  program?: string;
  lines: (Posted & { amount: number })[];
}

/** In the order of their numbers. A month that is not over ends today. */
export function summariesOf(months: MonthPart[], currency: string, today: CalendarDate, only?: string): Summary[] {
  return months
    .flatMap(({ from, to: last, rows }) => {
      const to = last > today && from <= today ? today : last;
      const days = `${from.slice(2).replaceAll('-', '')}-${to.slice(8)}`;
      return rows
        .filter((row) => row.currency === currency && (only ?? row.program) === row.program)
        .map(({ program, sums }) => {
          const number = `D${days}-${digest(currency, program ?? '').slice(0, 10)}`;
          const amounts = Object.fromEntries(JOURNAL_ACCOUNTS.map((account) => [account, sums[account]]));
          const { clearing = 0, spreedly = 0 } = sums;
          const lines = [
            ...linesOf({ clearing: spreedly }).map((line) => ({ ...line, provider: 'spreedly' })),
            ...linesOf({ ...amounts, clearing: clearing - spreedly }),
          ];
          return { number, from, to, currency, program, lines };
        });
    })
    .filter(({ lines }) => lines.length > 0)
    .sort((a, b) => (a.number < b.number ? -1 : 1));
}

export interface Layout {
  fileName: string;
  header: string[];
  /** With the header. */
  linesMax: number;
  rowsOf(summary: Summary, accounts: Accounts | undefined, locale: Locale): Cell[][];
}

/** The dates and codes are the program's to read, so nothing may be put before them to guard a spreadsheet. */
const verbatim = (text: string): Cell => ({ date: text });
const codeCell = (code: string): Cell => (/^\w[\w.-]*$/.test(code) ? verbatim(code) : code);

const narrationOf = ({ from, to, program }: Summary): string => `Dues ${from} to ${to}${program ? `: ${program}` : ''}`;

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];

export const QUICKBOOKS: Layout = {
  fileName: 'quickbooks.csv',
  header: ['Journal No.', 'Journal Date', 'Account Name', 'Description', 'Debits', 'Credits', 'Class'],
  linesMax: 1_000,
  rowsOf(summary, accounts, locale) {
    const { number, to, currency, program, lines } = summary;
    return lines.map(({ amount, ...posted }) => [
      number,
      verbatim(`${to.slice(5, 7)}/${to.slice(8)}/${to.slice(0, 4)}`),
      labelOf(accounts, { ...posted, program }, locale).name,
      narrationOf(summary),
      amount > 0 ? { amount, currency } : null,
      amount < 0 ? { amount: -amount, currency } : null,
      program,
    ]);
  },
};

export const XERO: Layout = {
  fileName: 'xero.csv',
  header: [
    '*Narration',
    '*Date',
    'Description',
    '*AccountCode',
    '*TaxRate',
    '*Amount',
    'TrackingName1',
    'TrackingOption1',
    'TrackingName2',
    'TrackingOption2',
  ],
  linesMax: 300,
  rowsOf(summary, accounts, locale) {
    const { to, currency, program, lines } = summary;
    const { xeroTaxRate = 'Tax Exempt', xeroTracking } = accounts ?? {};
    const tracking = xeroTracking && program ? [xeroTracking, program] : [null, null];
    return lines.map(({ amount, ...posted }) => {
      const { name, code } = labelOf(accounts, { ...posted, program }, locale);
      const date = verbatim(`${to.slice(8)} ${MONTHS[Number(to.slice(5, 7)) - 1]} ${to.slice(0, 4)}`);
      return [
        narrationOf(summary),
        date,
        name,
        codeCell(code),
        xeroTaxRate,
        { amount, currency },
        ...tracking,
        null,
        null,
      ];
    });
  },
};
