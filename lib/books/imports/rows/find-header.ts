import { type Grid, type Line, textOf } from '../file/grid.js';
import { COLUMNS_MAX } from '../limits.js';
import { layoutOf, missingFrom } from './layout.js';

interface Header {
  line: Line;
  isComplete: boolean;
  /** How much it looks like one. Known columns count for more than any number of others. */
  score: number;
}

const filledOf = ({ cells }: Line): string[] => cells.slice(0, COLUMNS_MAX).map(textOf).filter(Boolean);
const isAddress = (cell: string): boolean => /\S@\S/.test(cell);

/**
 * The first row that has every column needed, since a later one heads another table. Failing that it is the likeliest
 * row above the first payer, or a row 0 of empty titles.
 */
export function headerOf({ head }: Grid): Header {
  let best: Header = { line: { number: 0, cells: [] }, isComplete: false, score: 0 };
  let isAmongPayers = false;
  for (const line of head) {
    const filled = filledOf(line);
    const layout = layoutOf(line);
    const score = layout.places.size * COLUMNS_MAX + filled.length;
    if (missingFrom(layout).length === 0) return { line, isComplete: true, score: score + COLUMNS_MAX ** 2 };
    if (!isAmongPayers && filled.length > 2 && filled.some(isAddress)) {
      isAmongPayers = true;
      const blank = { number: 0, cells: Array.from(line.cells.slice(0, COLUMNS_MAX), () => '') };
      if (best.score <= filled.length / 2) best = { line: blank, isComplete: false, score: filled.length };
    }
    if (score > best.score && (!isAmongPayers || layout.places.size > 2)) best = { line, isComplete: false, score };
  }
  return best;
}

export const bestOf = (grids: Grid[]): Grid =>
  grids.map((grid) => ({ grid, score: headerOf(grid).score })).reduce((a, b) => (b.score > a.score ? b : a)).grid;
