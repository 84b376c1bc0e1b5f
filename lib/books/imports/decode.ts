// A file's bytes as text, in whichever encoding a spreadsheet saved it.
import { Problem } from '#lib/base/core/problem.js';

const SAVE_AS = 'In Excel, choose Save As and then CSV UTF-8.';

const OTHER_FORMATS: [RegExp, string][] = [
  [/^504b0304/, 'an .xlsx, .ods, Numbers or zip file'],
  [/^d0cf11e0/, 'an .xls file, or a workbook with a password'],
  [/^25504446/, 'a PDF'],
  [/^1f8b/, 'compressed'],
];

/** What Windows-1252 makes of the accents of Mac or DOS text, of another alphabet, or of UTF-8 that is damaged. */
const MISREAD = /[\u0080-\u009f‚ƒ†‡ˆ‰]|\p{Ll}[ŽŠ]|Ž\p{Ll}{0,1}(?!\p{L})|[À-ÿ]{4}|[ÃÂ][\u00a0-¿]|\p{L}[£³¹¿±]\p{L}/u;

export const unreadableFile = (detail: string): Problem => new Problem(422, 'unreadable_file', detail);

function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString('hex', 0, 3);
  if (start.startsWith('fffe')) return 'utf-16le';
  if (start.startsWith('feff')) return 'utf-16be';
  if (start === 'efbbbf') return 'utf-8';
  // Without a mark, UTF-16 still shows by the zero half of each plain letter.
  const sample = bytes.subarray(0, 200);
  const zerosAt = (parity: number): number => sample.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > sample.length / 4) return 'utf-16le';
  return zerosAt(0) > sample.length / 4 ? 'utf-16be' : undefined;
}

function tryDecode(bytes: Buffer, encoding: string): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    // Unless it streams, Node 20 reads Windows-1252 as Latin-1, and loses œ, ’ and €.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

function guess(bytes: Buffer): string {
  const text = tryDecode(bytes, 'windows-1252') ?? '';
  const at = text.search(MISREAD);
  if (at === -1) return text;
  const line = text.slice(0, at).split(/\r\n?|\n/).length;
  throw unreadableFile(
    `Line ${line} is not UTF-8, and looks wrong as Windows-1252. ${SAVE_AS} Or name the file's encoding in the option encoding, such as macintosh.`,
  );
}

/** What the file itself shows goes before `fallback`. */
export function decode(bytes: Buffer, fallback: string | undefined): string {
  const format = OTHER_FORMATS.find(([magic]) => magic.test(bytes.toString('hex', 0, 4)))?.[1];
  if (format !== undefined) throw unreadableFile(`This is ${format}, not CSV. ${SAVE_AS}`);
  const marked = markedEncoding(bytes);
  const named = marked ?? fallback;
  const text = (marked ? undefined : tryDecode(bytes, 'utf-8')) ?? (named ? tryDecode(bytes, named) : guess(bytes));
  if (text === undefined) throw unreadableFile(`This file is cut short, or is not all ${named}. ${SAVE_AS}`);
  if (text.includes('\0')) throw unreadableFile(`This is not a text file in UTF-8, UTF-16 or Windows-1252. ${SAVE_AS}`);
  if (/^--.+\r?\ncontent-disposition:/i.test(text.slice(0, 300))) {
    throw unreadableFile("This is a form. Send the file's own bytes as the body.");
  }
  return text;
}
