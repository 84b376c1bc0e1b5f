// What people leave in and around a table. A row that could be a family is never taken for one of these.
import { intervalOf } from '../cells/words.js';
import type { Column } from '../columns.js';
import type { SkipReason } from '../schemas.js';

type Cells = Partial<Record<Column, string>>;

const SUM = '(grand |sub[ -]?|sous[ -])?(totals?|totaux)';
/** `Total` may go with a team's name. The others must stand alone, because Sum is also a person's. */
const SUM_LABEL = new RegExp(
  `^${SUM}(?!\\p{L})|\\s${SUM}\\W*$|^(sum|somme|average|moyenne|count|balance|solde)(\\W*$| (of|des?) )`,
  'iu',
);
const NUMBER = /^[-\s\d$€.,()%]*$|^#|^=|^(true|false|vrai|faux)$/i;
const ADDRESS = /[^\s@]@[^\s@]/;
const SENTENCE = /\S+ \S+ \S+ \S/;
const SHORT = 200;

export const hasAddress = (filled: string[]): boolean => filled.some((cell) => ADDRESS.test(cell));

/** `filled` is every cell that is not empty, in whatever column. */
export function skipReasonOf(cells: Cells, filled: string[]): SkipReason | undefined {
  const isLabelled = filled.some((cell) => SUM_LABEL.test(cell.slice(0, SHORT)));
  const [first = ''] = filled;
  if (filled.length === 1 && SENTENCE.test(first.slice(0, SHORT)) && !/<.*>$/.test(first.slice(-SHORT))) return 'note';
  if (hasAddress(filled)) return undefined;
  const scheduleId = cells['schedule id'];
  if (scheduleId !== undefined && !SUM_LABEL.test(scheduleId.slice(0, SHORT))) return undefined;

  const hasDate = /\d/.test(cells['first due'] ?? '');
  const hasAmount = /[1-9]/.test(`${cells.total ?? ''}${cells['instalment amount'] ?? ''}`);
  if (!hasDate && intervalOf(cells.every ?? '') === undefined) {
    if (isLabelled || filled.every((cell) => NUMBER.test(cell.slice(0, SHORT)))) return 'sum';
    if (!hasAmount && !/\d/.test(cells.count ?? '')) return 'note';
  }
  // Terms that were filled down past the last family.
  const people: Column[] = [
    'email',
    'name',
    'first name',
    'last name',
    'participant',
    'participant first name',
    'participant last name',
    'customer id',
  ];
  return hasAmount || people.some((column) => cells[column] !== undefined) ? undefined : 'note';
}
