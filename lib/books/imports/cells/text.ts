// Names, addresses and ids. One that was damaged on its way would pass for another person's.
import { cleanEmail } from '#lib/base/core/email.js';
import { BadCell, type Read } from './cell.js';
import { fold, monthOf } from './words.js';

/** UTF-8 that was opened as Windows-1252 or on a Mac, and then saved. */
const GARBLED = /[ÃÂ][\u0080-¿‰€‡ˆŠ‹Ž”]|â€|√[©®†ß¥´™âÆØ]/;
const LINK = /(?:https?:\/\/|www\.|\.[a-z]{2,6}\/)\S*/gi;
const DOMAIN = /^(?:[\p{L}\p{N}][\p{L}\p{N}-]*\.)+\p{L}[\p{L}\p{N}-]+$/u;
const MAILBOX = /^[^\s@<>()[\],;:"\\.]+(?:\.[^\s@<>()[\],;:"\\.]+)*$/;
const EMAIL_LENGTH_MAX = 254;

/** Saving in a narrow encoding turns other letters into `?`. */
function damageTo(text: string, lostLetter: RegExp): BadCell | undefined {
  if (lostLetter.test(text) || text.includes('\ufffd'))
    return new BadCell('Some letters were lost when this file was saved. Mend them, and save it as .xlsx');
  if (GARBLED.test(text))
    return new BadCell('Its accents were garbled when this file was opened in the wrong encoding. Type them again');
  return /(?![\t\n])\p{Cc}/u.test(text) ? new BadCell('Has a control character. Type it again') : undefined;
}

export const readName: Read<string> = (cell) => damageTo(cell, /\?/) ?? cell.replace(/\s+/g, ' ');

export const readDescription: Read<string> = (cell) =>
  damageTo(cell.replace(LINK, ''), /\?\p{Ll}|\p{Lu}\?\p{Lu}|(?<!\S)\?\?/u) ?? cell;

/** An apostrophe in front is a spreadsheet's mark for text. */
export const readEmail: Read<string> = (cell) => {
  const email = cleanEmail(cell).replace(/^'/, '');
  if (email.length > EMAIL_LENGTH_MAX) return new BadCell(`Must be at most ${EMAIL_LENGTH_MAX} characters`);
  const [mailbox = '', domain, ...more] = email.split('@');
  if (more.length > 0 && /@.+@/s.test(email))
    return new BadCell('Has more than one address. Keep only that of the person who pays');
  if (domain === undefined) return new BadCell('Must be an email address, and has no @');
  if (/\s/.test(email)) return new BadCell('Must be an email address, and has a space or other words in it');
  if (email.includes('..')) return new BadCell('Must be an email address, and has two dots in a row');
  if (more.length > 0 || !DOMAIN.test(domain)) return new BadCell('Must be an email address. Check what follows the @');
  return (
    damageTo(email, /\?/) ??
    (MAILBOX.test(mailbox) ? email : new BadCell('Must be an email address. Check what is before the @'))
  );
};

/** Saved cards are offered by this id, so two people must never come to share one. */
export const readId: Read<string> = (cell) => {
  const asText = 'Format the column as text, and enter the ids again';
  if (/^\d([.,]\d+)?e\+\d+$|^\d[.,]\d+e\d+$/i.test(cell) || /^\d{15}0+$/.test(cell))
    return new BadCell(`Was rounded, or put in scientific notation, as a spreadsheet does to long numbers. ${asText}`);
  const [, before, after] = /^(?:\d\d?-(\p{L}{3,5})\.?|(\p{L}{3,5})\.?-\d\d)$/u.exec(cell) ?? [];
  if (monthOf(before ?? after ?? '') || /^(\d\d?\/\d\d?\/\d{4}|\d{4}-\d\d-\d\d)$/.test(cell))
    return new BadCell(`Was turned into a date by the spreadsheet. ${asText}`);
  if (/^(0|false|true|faux|vrai|nan)$/i.test(cell))
    return new BadCell('Is what a formula gives when it finds nothing. Enter the id, or empty the cell');
  return damageTo(cell, /\?/) ?? cell;
};

const wordsOf = (name: string): string[] => name.split(/[\s,]+/).map(fold);

/** In French, `Nom` beside `Prénom` is the last name. Beside a whole name, first and last would only repeat it. */
export function fullName(
  first: string | undefined,
  name: string | undefined,
  last: string | undefined,
): string | undefined {
  const part = first ?? last;
  if (name === undefined || part === undefined) return [first, name, last].filter(Boolean).join(' ') || undefined;
  const [whole, partial] = [wordsOf(name), wordsOf(part)];
  const isWhole = (first && last) ?? (whole.length > partial.length && partial.every((word) => whole.includes(word)));
  return isWhole ? name : [first, name, last].filter(Boolean).join(' ');
}
