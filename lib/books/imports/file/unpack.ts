// Bounds a workbook before its reader sees it: a zip of a few kilobytes can hold gigabytes.
import { Unzip, UnzipInflate, type Zippable, zipSync } from 'fflate';
import { Problem } from '#lib/base/core/problem.js';
import { SHEETS_MAX, UNPACKED_BYTES_MAX, WORKBOOK_CELLS_MAX } from '../limits.js';
import { SAVE_AS } from './decode.js';
import { unreadableFile } from './grid.js';

/** Deflate makes at most a thousand times more of these. */
const STEP_BYTES = 4_096;
const ENTRIES_MAX = 5_000;
const TYPES = '[Content_Types].xml';
const SHEET = /^xl\/worksheets\/[^/]+\.xml$/i;
const OTHER_PARTS =
  /^(\[Content_Types\]\.xml|_rels\/\.rels|xl\/(_rels\/)?(workbook|styles|sharedStrings)\w*\.xml(\.rels)?)$/i;
/** The reader would make an object for each cell that these cover, or compare every cell with them. */
const COSTLY = /<(?:\w+:)?(?:(?:hyperlink|col|drawing|legacyDrawing)\b[^<>]*|c r=[^<>]*\/)>| t="array"/g;

const tooLarge = (what: string): Problem =>
  new Problem(413, 'body_too_large', `A workbook can have at most ${what}. Copy the table into a new workbook.`);

export const damaged = (): Problem => unreadableFile(`This workbook is damaged or cut short. ${SAVE_AS}`);

/** The sizes that a zip states are not trusted. */
function unzip(bytes: Buffer): Map<string, Buffer> {
  const parts = new Map<string, Buffer>();
  let [entries, unpackedBytes, unfinished] = [0, 0, 0];
  const zip = new Unzip((file) => {
    entries += 1;
    if (!SHEET.test(file.name) && !OTHER_PARTS.test(file.name)) return;
    const pieces: Uint8Array[] = [];
    unfinished += 1;
    file.ondata = (error, piece, isLast) => {
      if (error) return;
      unpackedBytes += piece.length;
      pieces.push(piece);
      if (!isLast) return;
      parts.set(file.name, Buffer.concat(pieces));
      unfinished -= 1;
    };
    file.start();
  });
  zip.register(UnzipInflate);
  for (let at = 0; at < bytes.length; at += STEP_BYTES) {
    try {
      zip.push(bytes.subarray(at, at + STEP_BYTES), at + STEP_BYTES >= bytes.length);
    } catch {
      throw damaged();
    }
    if (unpackedBytes > UNPACKED_BYTES_MAX) throw tooLarge(`${UNPACKED_BYTES_MAX / 1e6} MB once it is unpacked`);
    if (entries > ENTRIES_MAX) throw tooLarge(`${ENTRIES_MAX} parts`);
  }
  if (unfinished > 0) throw damaged();
  return parts;
}

function countOf(pattern: RegExp, xml: string): number {
  let count = 0;
  while (pattern.test(xml)) count += 1;
  return count;
}

/** The same workbook, with only the parts that hold cells and their formats. */
export function bounded(bytes: Buffer): { zip: Uint8Array; worksheets: number; parts: Map<string, Buffer> } {
  const parts = unzip(bytes);
  const index = parts.get('xl/workbook.xml')?.toString('latin1');
  if (index === undefined)
    throw unreadableFile(
      `This is an .ods, .xlsb, Numbers or zip file, or it is cut short. It is not .xlsx. ${SAVE_AS}`,
    );
  if (countOf(/<(\w+:)?sheet\s/g, index) > SHEETS_MAX) throw tooLarge(`${SHEETS_MAX} sheets`);
  const kept: Zippable = {};
  let cells = 0;
  for (const [name, part] of parts) {
    const xml = SHEET.test(name) ? part.toString('latin1').replace(COSTLY, '') : undefined;
    cells += countOf(/<(\w+:)?c[\s/>]/g, xml ?? '');
    if (cells > WORKBOOK_CELLS_MAX) throw tooLarge(`${WORKBOOK_CELLS_MAX} cells`);
    kept[name] = xml === undefined ? part : Buffer.from(xml, 'latin1');
  }
  // The reader looks for every part that this list names.
  const types = parts.get(TYPES)?.toString() ?? '';
  const ifKept = (entry: string): string => (parts.has(/PartName=["']\/?([^"']+)/.exec(entry)?.[1] ?? '') ? entry : '');
  kept[TYPES] = Buffer.from(types.replace(/<(\w+:)?Override\s[^<>]*>/g, ifKept));
  return {
    parts,
    zip: zipSync(kept, { level: 0 }),
    worksheets: [...parts.keys()].filter((name) => SHEET.test(name)).length,
  };
}
