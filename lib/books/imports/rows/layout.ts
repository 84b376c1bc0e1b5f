// A header row as the place of each column.
import { invalid, Problem } from '#lib/base/core/problem.js';
import { fold } from '../cells/words.js';
import { type Column, letterOf } from '../columns.js';
import { type Line, textOf, unreadableFile } from '../file/grid.js';
import { COLUMNS_MAX } from '../limits.js';
import type { FileColumn, Mapping } from '../schemas.js';
import { type Heading, headingOf } from './headers.js';
import { columnAfterHint, type Hint, hintOf } from './hints.js';

export interface Place {
  index: number;
  /** As the file spells it. */
  title: string;
  hint: Hint;
}

export interface Layout {
  /** 0 for a file with no header. */
  row: number;
  /** Up to the last that is filled. */
  titles: string[];
  /** With the empty cells after those. */
  width: number;
  places: Map<Column, Place>;
  /** One that two headers mean. */
  twice?: Column;
  /** The titles of columns such as `Paid` and `Discount`. */
  adjustments: string[];
}

const TITLE_SHOWN_MAX = 60;
const TITLES_IN_DETAIL = 20;
const OF_PARTICIPANT = {
  name: 'participant',
  'first name': 'participant first name',
  'last name': 'participant last name',
} as const;

function mappedIndex(titles: string[], source: string): number {
  const byLetter = titles.findIndex((_, i) => letterOf(i) === source);
  const index = byLetter === -1 ? titles.findIndex((title) => title !== '' && fold(title) === fold(source)) : byLetter;
  if (index === -1)
    throw invalid('columns', `The file has no column ${shownTitle(source)}. Give its letter or its header`);
  return index;
}

const isPayersName = (heading: Heading | undefined): boolean =>
  heading?.meaning === 'payer name' || (heading?.rank === 1 && ['first name', 'last name'].includes(heading.meaning));

function claimsOf(titles: string[], mapping: Mapping): { column: Column; index: number; rank: number; hint: string }[] {
  const chosen = new Map(mapping.map(({ column, source }) => [mappedIndex(titles, source), column]));
  const headings = titles.map(headingOf);
  // Beside `Parent`, a plain `Name` is the player's.
  const hasPayer = headings.some((heading, i) => isPayersName(heading) && !chosen.has(i));
  return headings.flatMap((heading, index) => {
    const column = chosen.get(index);
    const hint = heading?.hint ?? /[([](.*)[)\]]/.exec(titles[index]?.slice(0, 100) ?? '')?.[1] ?? '';
    if (column !== undefined) return column === 'ignore' ? [] : [{ column, index, rank: -1, hint }];
    if (heading === undefined || heading.meaning === 'adjustment') return [];
    const { meaning, rank } = heading;
    if (meaning === 'payer name') return [{ column: 'name', index, rank, hint }];
    const isPlayers =
      hasPayer && rank === 0 && (meaning === 'name' || meaning === 'first name' || meaning === 'last name');
    if (isPlayers) return [{ column: OF_PARTICIPANT[meaning], index, rank: 2, hint }];
    const hinted = columnAfterHint(meaning, hint);
    return [{ column: hinted, index, rank, hint }];
  });
}

/** Two of these are never chosen between. For any other the first is taken, and the second listed as ignored. */
const DECISIVE: Column[] = ['email', 'total', 'count', 'first due', 'every'];

export function layoutOf({ number, cells }: Line, mapping: Mapping = []): Layout {
  const all = Array.from(cells.slice(0, COLUMNS_MAX), textOf);
  const titles = mapping.length > 0 || number === 0 ? all : all.slice(0, all.findLastIndex(Boolean) + 1);
  const adjustments = titles.filter((title) => headingOf(title)?.meaning === 'adjustment');
  const layout: Layout = { row: number, titles, width: cells.length, places: new Map(), adjustments };
  const ranks = new Map<Column, number>();
  for (const { column, index, rank, hint } of claimsOf(titles, mapping).sort((a, b) => a.rank - b.rank)) {
    const title = titles[index] ?? '';
    if (ranks.get(column) === rank && (rank <= 0 || DECISIVE.includes(column))) layout.twice ??= column;
    if (ranks.has(column)) continue;
    ranks.set(column, rank);
    layout.places.set(column, {
      index,
      title: shownTitle(title) || letterOf(index),
      hint: hintOf(column, title, hint),
    });
  }
  return layout;
}

/** `every` is not among them, because a single payment has none. */
export function missingFrom({ places }: Layout): Column[] {
  if (places.has('schedule id')) return [];
  const spare = places.has('instalment amount') && (places.has('total') || places.has('count'));
  const needed: Column[] = spare ? ['email', 'first due'] : ['email', 'total', 'count', 'first due'];
  return needed.filter((column) => !places.has(column));
}

export const shownTitle = (title: string): string => title.slice(0, TITLE_SHOWN_MAX).replace(/(\d[ -]?){12,}/g, '****');

export function fileColumnsOf({ titles, places }: Layout): FileColumn[] {
  const columns = new Map([...places].map(([column, { index }]) => [index, column]));
  return titles.map((title, i) => ({ letter: letterOf(i), title: shownTitle(title), column: columns.get(i) ?? null }));
}

const seenIn = (layout: Layout): Record<string, unknown> => ({ headerRow: layout.row, columns: fileColumnsOf(layout) });

export function missingColumns(layout: Layout, missing: Column[]): Problem {
  const titles = layout.titles.filter(Boolean).slice(0, TITLES_IN_DETAIL).map(shownTitle);
  const found =
    layout.row === 0
      ? 'No header row was found.'
      : `The header in row ${layout.row} lacks ${missing.join(', ')}. It has: ${titles.join(', ')}.`;
  const needed =
    'A file needs the columns email, total, count, first due and every to create plans, or schedule id to adopt them.';
  return new Problem(
    422,
    'missing_columns',
    `${found} ${needed} Rename them, or set the option columns, such as ${missing[0]}:B.`,
    seenIn(layout),
  );
}

export function checked(layout: Layout): Layout {
  const missing = missingFrom(layout);
  if (missing.length > 0) throw missingColumns(layout, missing);
  if (layout.twice === undefined) return layout;
  const advice =
    'Rename or remove one, or choose with the option columns. If two tables are side by side, put one below the other.';
  throw unreadableFile(`Two headers in row ${layout.row} both mean ${layout.twice}. ${advice}`, seenIn(layout));
}
