// What is in a row beside the columns that are read, and could change who is billed or how much.
import { fold } from '../cells/words.js';
import { type Line, textOf } from '../file/grid.js';
import { COLUMNS_MAX } from '../limits.js';
import { hasAddress } from './around.js';
import type { Layout } from './layout.js';

export interface Remarks {
  fault?: string;
  doubts: string[];
}

const OWES_NOTHING =
  /(?<!\p{L}|\b(?:not|non|pas) )(withdr[ae]wn?|withdrawals?|quit|dropped out|cancell?ed|inactive|wait ?list(ed)?|refunded|waived|paid in full|fully paid|(do not|don.t) (bill|charge)|retirée?s?|annulée?s?|abandons?|remboursée?s?|liste d.attente|payé (au complet|en entier)|ne pas facturer)(?!\p{L})|^(paid|payé)$/iu;
const SHORT = 200;
const ORDINAL = /\d+(st|nd|rd|th|e|er)?|\b(second|third|deuxième|troisième|sibling)\b/gi;

export const saysOwesNothing = (cell: string): boolean => OWES_NOTHING.test(cell.slice(0, SHORT));

const unnumbered = (title: string): string => fold(title.slice(0, SHORT).replace(ORDINAL, ''));

/** For the rows under one header. */
export function remarker({ places, titles }: Layout, delimiter: string | undefined): (line: Line) => Remarks {
  const read = new Set([...places.values()].map(({ index }) => index));
  const amountAt = (places.get('total') ?? places.get('instalment amount'))?.index ?? -1;
  const amountTitle = titles[amountAt] ?? '';
  const secondFees = titles.flatMap((title, i) =>
    places.has('total') && !read.has(i) && fold(title) !== fold(amountTitle) && unnumbered(title) === fold(amountTitle)
      ? i
      : [],
  );
  const isAmountFollowed = [places.get('count'), places.get('instalment amount')].some(
    (place) => place?.index === amountAt + 1,
  );

  const faultIn = (cells: string[]): string | undefined => {
    const beyond = cells.slice(titles.length);
    if (hasAddress(beyond) && beyond.filter((cell) => /^\$?\d/.test(cell)).length > 1)
      return 'Has a second payer to the right of the last header. Move that table below this one';
    if (secondFees.some((i) => /[1-9]/.test(cells[i] ?? '')))
      return 'Has a second fee, which would not be billed. Give each player a row, or add the fees up in one column';
    const isSplit =
      delimiter === ',' &&
      !isAmountFollowed &&
      /^\$?\d,\d{3}(\.\d\d)?$/.test(`${cells[amountAt]},${cells[amountAt + 1]}`);
    return isSplit
      ? 'Its amount looks cut in two at a comma. Take the comma out, or put quotation marks around it'
      : undefined;
  };

  return (line) => {
    const cells = Array.from(line.cells.slice(0, COLUMNS_MAX), textOf);
    const isExcused = cells.some((cell, i) => !read.has(i) && saysOwesNothing(cell));
    const doubts = [
      line.isHidden && 'This row is hidden or filtered out in the workbook, and is read all the same',
      line.isStruck && 'This row has text that is crossed out, and is read all the same',
      isExcused &&
        'A cell says that this family has left or has paid, and it is billed all the same. Remove the row if it owes nothing',
    ];
    return { fault: faultIn(cells), doubts: doubts.filter((doubt) => typeof doubt === 'string') };
  };
}
