import { planRequestSchema } from '#lib/plans/create.js';
import { dateProblem } from '#lib/plans/edits.js';
import { dueOnOf, type Split } from '#lib/plans/split.js';
import { adoptRequestSchema } from '#lib/plans/sportspay/adopt.js';
import { BadCell, type Read } from '../cells/cell.js';
import { fullName, readDescription, readEmail, readId, readName } from '../cells/text.js';
import { localeOf } from '../cells/words.js';
import type { Column } from '../columns.js';
import type { RowError, RowRequest } from '../schemas.js';
import type { Reading } from './reading.js';

const COLUMN_OF_FIELD: Record<string, Column> = {
  'customer.email': 'email',
  'customer.name': 'name',
  'customer.id': 'customer id',
  'participant.name': 'participant',
  program: 'program',
  description: 'description',
  scheduleId: 'schedule id',
  'split.total': 'total',
  'split.count': 'count',
};

const SPLIT_CELL = 'Has more cells than the header. Put quotation marks around any cell that holds the separator';

const readLocale: Read<string> = (cell) => localeOf(cell) ?? new BadCell('Must be English or French');

function detailsOf(reading: Reading, isAdopted: boolean): object {
  const nameIn = (column: Column): string | undefined => reading.optional(column, readName);
  const name = fullName(nameIn('first name'), nameIn('name'), nameIn('last name'));
  const player = fullName(nameIn('participant first name'), nameIn('participant'), nameIn('participant last name'));
  const email = isAdopted ? reading.optional('email', readEmail) : reading.required('email', readEmail);
  const id = reading.optional('customer id', readId);
  return {
    customer: email === undefined ? undefined : { email, name, id },
    description: reading.optional('description', readDescription),
    locale: reading.optional('language', readLocale),
    program: nameIn('program'),
    participant: player === undefined ? undefined : { name: player },
  };
}

function parse(reading: Reading, readTerms: (reading: Reading) => Partial<Split>): RowRequest | undefined {
  const { places } = reading.row.layout;
  const isAdopted = reading.has('schedule id') || !(places.has('total') || places.has('instalment amount'));
  const scheduleId = isAdopted ? reading.required('schedule id', readId) : undefined;
  const details = detailsOf(reading, isAdopted);
  const split = isAdopted ? undefined : readTerms(reading);
  const isRead = reading.errors.size === 0;
  const { data, error } = split
    ? planRequestSchema.safeParse({ ...details, split })
    : adoptRequestSchema.safeParse({ scheduleId, ...details });
  for (const { path, message, code } of error?.issues ?? []) {
    const column = COLUMN_OF_FIELD[path.join('.')];
    // A value that is missing here already has its error, perhaps under another column.
    if (isRead || (column !== undefined && code !== 'invalid_type')) reading.fail(column ?? null, message);
  }
  return data;
}

/** Nothing, if the reading now has errors. */
export function requestOf(reading: Reading, readTerms: (reading: Reading) => Partial<Split>): RowRequest | undefined {
  const { beyond, isAboveHeader, fault, doubts } = reading.row;
  if (isAboveHeader)
    return reading.fail(null, 'Looks like a payer, but is above the header. Move it below, or remove it');
  const request = parse(reading, readTerms);
  const isSplit = beyond === 'split' || (beyond && !request && reading.row.isCsv && reading.errors.size > 1);
  if (isSplit) {
    reading.errors.clear();
    reading.fail(null, SPLIT_CELL);
  }
  if (fault !== undefined) reading.fail(null, fault);
  if (reading.errors.size > 0) return undefined;
  if (beyond) reading.warn(null, 'The text to the right of the last header is not read');
  for (const doubt of doubts) reading.warn(null, doubt);
  if (/\P{ASCII}.*@/u.test(request?.customer?.email ?? ''))
    reading.warn(
      'email',
      'Has an accent or a curly apostrophe before the @, and mail cannot be sent to such an address',
    );
  return request;
}

/** Why no plan can be made on these dates today. That is no fault in a row whose plan was made in time. */
export function untimely(reading: Reading, request: RowRequest, now: number): RowError | undefined {
  const split = 'split' in request ? request.split : undefined;
  if (split === undefined) return undefined;
  const first = dateProblem('', split.firstDueOn, now);
  if (first) return reading.remark('first due', first.message);
  const last = dateProblem('', dueOnOf(split, split.count - 1), now);
  return last && reading.remark('count', `The last instalment is too late: ${last.message}`);
}
