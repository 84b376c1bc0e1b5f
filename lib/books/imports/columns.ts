/** What a column of a file can hold. The console offers these names too. */
export const COLUMNS = [
  'email',
  'name',
  'first name',
  'last name',
  'total',
  'count',
  'instalment amount',
  'first due',
  'every',
  'participant',
  'participant first name',
  'participant last name',
  'program',
  'description',
  'customer id',
  'language',
  'currency',
  'schedule id',
] as const;
export type Column = (typeof COLUMNS)[number];

/** As a spreadsheet names the column at this place, from 0. */
export const letterOf = (index: number): string =>
  (index < 26 ? '' : letterOf(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
