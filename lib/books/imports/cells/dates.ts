// Dates as people and spreadsheets write them. One that can be read in two ways is never guessed.
import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import { DATE_ORDERS, type DateOrder } from '../schemas.js';
import { BadCell } from './cell.js';
import { monthOf } from './words.js';

const LENGTH_MAX = 80;
const EXCEL_DAY_ZERO = '1899-12-30';
/** A two-digit year is taken for a year only if it is this near. */
const YEARS_AROUND_MAX = 10;

const ZONED = /^(\d{4}-\d\d-\d\d)[t ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(z|utc|[+-]\d\d:?\d\d)$/;
const TIME =
  /(?:t|,? (?:at |à )?)\d{1,2}(?::| ?h ?)\d\d(?::\d\d(?:\.\d+)?)?(?: ?[ap]\.? ?m\.?)?(?: [necmpa][sd]?t| gmt-0\d[03]0)?$/;
const DAY_NAME = '(?:(?:mon|tue|wed|thu|fri|sat|sun|lun|mer|jeu|ven|sam|dim)[a-z]*|mardi)';
const WEEKDAY = new RegExp(`^(?:le )?(?:${DAY_NAME}|mar(?=\\.? \\d+ \\p{L}))\\.?,? |,? ${DAY_NAME}\\.?$`, 'u');

interface Calendar {
  timeZone: string;
  today: CalendarDate;
}

/** The date that a cell means under each order that can read it. */
type Readings = Partial<Record<DateOrder, CalendarDate>>;

function dateOf(year: string, month: string, day: string, thisYear: number): CalendarDate | undefined {
  if (year.length === 2 && Math.abs(Number(`20${year}`) - thisYear) > YEARS_AROUND_MAX) return undefined;
  const date = `${year.length === 2 ? `20${year}` : year}-${month.padStart(2, '0')}-${day.padStart(2, '0')}`;
  return /^\d{4}-\d\d-\d\d$/.test(date) && !Number.isNaN(Date.parse(date)) && addDays(date, 0) === date
    ? date
    : undefined;
}

/** A time with a zone names a date only at midnight, or if it is that date for the merchant too. */
function withoutZone(text: string, timeZone: string): string {
  const [, date, time = '', zone = ''] = ZONED.exec(text) ?? [];
  if (date === undefined) return text;
  const at = Date.parse(`${date}T${time}${zone.replace(/z|utc/, 'Z')}`);
  return /^[0:.]+$/.test(time) || (!Number.isNaN(at) && dateIn(timeZone, at) === date) ? date : '';
}

function readingsOf(cell: string, { timeZone, today }: Calendar): Readings {
  const thisYear = Number(today.slice(0, 4));
  if (cell.length > LENGTH_MAX) return {};
  const always = (date: CalendarDate | undefined): Readings => ({
    day_first: date,
    month_first: date,
    year_first: date,
  });
  const text = withoutZone(cell.normalize('NFKC').toLowerCase().replace(/\s+/g, ' '), timeZone)
    .replace(/ ?\([\p{L} .]+\)$/u, '')
    .replace(TIME, '')
    .replace(WEEKDAY, '')
    .replace(/^(le|the) /, '')
    .replace(/^premier /, '1 ');
  if (/^\d{5}([.,]\d+)?$/.test(text)) return always(addDays(EXCEL_DAY_ZERO, Number.parseInt(text, 10)));
  const parts = text
    .replace(/^(20\d\d)(0\d|1[0-2])(\d\d)$/, '$1-$2-$3')
    .replace(/^(\d\d)(\d\d)(20\d\d)$/, '$1-$2-$3')
    .replace(/[年月日]/g, ' ')
    .replace(/(?<=\d)(st|nd|rd|th|er|e)\b/, '')
    .replace(/ (of|de) /g, ' ')
    .split(/[ ,./\\_'’\-‐-—−]+|(?<=\d)(?=\p{L})|(?<=\p{L})(?=\d)/u)
    .filter(Boolean);
  const [a = '', b = '', c = ''] = parts.map((part) => (/^\d+$/.test(part) ? part : (monthOf(part) ?? 'no')));
  if (parts.length !== 3) return {};
  if (a.length === 4) return always(dateOf(a, b, c, thisYear));
  // Excel's own short form with a month's name is 15-Jan-27.
  const named = parts.findIndex((part) => !/^\d+$/.test(part));
  if (named !== -1) return always([dateOf(c, a, b, thisYear), dateOf(c, b, a, thisYear)][named]);
  return {
    day_first: dateOf(c, b, a, thisYear),
    month_first: dateOf(c, a, b, thisYear),
    year_first: dateOf(a, b, c, thisYear),
  };
}

/** Reads the dates of one column. Without `order`, they settle it themselves if only one order reads them all. */
export function dateReader(
  cells: string[],
  order: DateOrder | undefined,
  calendar: Calendar,
): (cell: string) => CalendarDate | BadCell {
  const all = new Map([...new Set(cells)].map((cell) => [cell, readingsOf(cell, calendar)]));
  const readable = [...all.values()].filter((readings) => Object.values(readings).some(Boolean));
  const agreed = DATE_ORDERS.filter((candidate) => readable.every((readings) => readings[candidate] !== undefined));
  const orders = order ? [order] : agreed.length > 0 ? agreed : DATE_ORDERS;
  return (cell) => {
    const readings = all.get(cell) ?? {};
    const possible = orders.filter((candidate) => readings[candidate] !== undefined);
    const [date, other] = new Set(possible.map((candidate) => readings[candidate]));
    if (other !== undefined) {
      const choices = possible.map((candidate) => `${candidate} for ${readings[candidate]}`);
      return new BadCell(
        `This date can be read in more than one way. Set the option dateOrder to ${choices.join(', or to ')}`,
      );
    }
    if (date !== undefined) return date;
    return new BadCell(
      Object.values(readings).some(Boolean)
        ? `Is no date in the order ${order}, which its header or the option dateOrder gives`
        : 'Must be a real date with its year, such as 2027-01-15',
    );
  };
}
