import { readFileSync } from 'node:fs';
import { csvGrids } from '#lib/books/imports/file/csv.js';
import { decode } from '#lib/books/imports/file/decode.js';
import { readSheet } from '#lib/books/imports/read.js';
import { bestOf } from '#lib/books/imports/rows/find-header.js';

export const HEADER = 'email,name,total,count,first due,every';
const SETTING = { currency: 'CAD', timeZone: 'America/Toronto', now: Date.parse('2027-01-11T15:00:00Z') };

export const fixture = (name: string) => readFileSync(`test/books/imports/fixtures/${name}`);

/** Reads CSV for a merchant with no plans, for whom an untimely row is an error. */
export function read(file, options = {}) {
  const sheet = readSheet(bestOf(csvGrids(decode(Buffer.from(file), options.encoding))), { ...SETTING, ...options });
  const errors = [...sheet.errors, ...sheet.rows.flatMap(({ untimely }) => untimely ?? [])];
  return { ...sheet, rows: sheet.rows.filter(({ untimely }) => !untimely), errors };
}

export function refusal(file) {
  try {
    read(file);
  } catch (error) {
    return `${error.status} ${error.code} ${error.message}`;
  }
}

export async function importAll(world, club, bytes, query = '') {
  const { id } = await club.post(`/imports?${query}`, Buffer.from(bytes));
  await world.advance();
  return club.get(`/imports/${id}`);
}

export const preview = async (club, bytes, query = '') =>
  (await club.call('POST', `/imports?dryRun=true&${query}`, Buffer.from(bytes))).body;
