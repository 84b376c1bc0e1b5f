// A file's bytes as text, in whichever encoding a spreadsheet saved it.
import { misreadAt, readingsAt, tryDecode } from './code-pages.js';
import { unreadableFile } from './grid.js';

/** CSV holds amounts as they are shown, so saving as CSV can round them. */
export const SAVE_AS = 'In Excel, choose Save As and then Excel Workbook (.xlsx).';

const OTHER_FORMATS: [RegExp, string][] = [
  [/^d0cf11e0/, 'an .xls file, or a workbook with a password'],
  [/^25504446/, 'a PDF'],
  [/^1f8b/, 'compressed'],
  [/^(89504e47|ffd8ff)/, 'a picture'],
  [/^7b5c7274/, 'rich text'],
  [/^(fffe0000|0000feff)/, 'UTF-32'],
];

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

const lineAt = (text: string, at: number): number => text.slice(0, at).split(/\r\n?|\n/).length;

function guess(bytes: Buffer): string {
  const asUtf8 = bytes.toString();
  if (/[a-z][à-ÿ]|[À-ÿ][a-z]/.test(asUtf8)) {
    const line = lineAt(asUtf8, asUtf8.indexOf('\ufffd'));
    throw unreadableFile(`Line ${line} is not UTF-8, though others are: it was pasted in, or damaged. Type it again.`);
  }
  const text = tryDecode(bytes, 'windows-1252') ?? '';
  const at = misreadAt(text);
  if (at === undefined) return text;
  const names = readingsAt(bytes, at).join(', ') || "the file's own, such as macintosh or cp850";
  throw unreadableFile(
    `Line ${lineAt(text, at)} is not UTF-8, and looks wrong as Windows-1252. ${SAVE_AS} Or set the option encoding to ${names}.`,
  );
}

/** What the file itself shows goes before `fallback`. */
export function decode(bytes: Buffer, fallback: string | undefined): string {
  const format = OTHER_FORMATS.find(([magic]) => magic.test(bytes.toString('hex', 0, 4)))?.[1];
  if (format !== undefined) throw unreadableFile(`This is ${format}, and not .xlsx or CSV. ${SAVE_AS}`);
  const marked = markedEncoding(bytes);
  const named = marked ?? fallback;
  const text = (marked ? undefined : tryDecode(bytes, 'utf-8')) ?? (named ? tryDecode(bytes, named) : guess(bytes));
  if (text === undefined) throw unreadableFile(`This file is cut short, or is not all ${named}. ${SAVE_AS}`);
  if (text.includes('\0')) throw unreadableFile(`This is not a text file in UTF-8, UTF-16 or Windows-1252. ${SAVE_AS}`);
  const start = text.slice(0, 300);
  if (/^--.+\r?\ncontent-disposition:/i.test(start))
    throw unreadableFile("This is a form. Send the file's own bytes as the body.");
  if (/^\s*<(!doctype|html|table|\?xml)/i.test(start))
    throw unreadableFile(`This is a web page or XML, and not .xlsx or CSV. ${SAVE_AS}`);
  return text;
}
