// From a file's bytes to what would become of each row. It is loaded only when a file comes.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { Problem } from '#lib/base/core/problem.js';
import { openFile } from './open.js';
import { type Decided, decide } from './plans/decide.js';
import { KnownPlans } from './plans/known.js';
import { matchRows } from './plans/match.js';
import { readSheet, type Sheet } from './read.js';
import type { ImportQuery, RowError } from './schemas.js';

export interface Examined extends Decided {
  found: Pick<Sheet, 'headerRow' | 'columns' | 'ignoredColumns'> & { sheets?: string[]; sheet?: string };
}

/** With a sheet for each team, a second child's row can be the very same as the first's. */
function unnamedSiblings({ rows }: Sheet, elsewhere: Set<string> | undefined): RowError[] {
  const message =
    "This payer is on another sheet too. Add a column for the player or the team, or two children's rows may be taken for one";
  return rows
    .filter(({ request }) => !request.participant && !request.program)
    .flatMap(({ row, request }) =>
      elsewhere?.has(request.customer?.email.toLowerCase() ?? '') ? { row, column: null, message } : [],
    );
}

async function read(
  bytes: Buffer,
  setting: Parameters<typeof readSheet>[1] & ImportQuery,
): Promise<Sheet & Examined['found']> {
  const { grid, warnings, elsewhere, ...workbook } = await openFile(bytes, setting);
  try {
    const sheet = readSheet(grid, setting);
    return { ...sheet, ...workbook, warnings: [...warnings, ...sheet.warnings, ...unnamedSiblings(sheet, elsewhere)] };
  } catch (error) {
    // Whoever is refused may want another sheet.
    throw error instanceof Problem
      ? new Problem(error.status, error.code, error.message, { ...error.extra, ...workbook })
      : error;
  }
}

export async function examine(ctx: Context, merchant: Merchant, bytes: Buffer, query: ImportQuery): Promise<Examined> {
  const { currency, timeZone } = merchant;
  // Made first, because its time limit covers the reading too.
  const known = new KnownPlans(ctx, merchant);
  const all = await read(bytes, { ...query, currency, timeZone, now: ctx.now() });
  const { headerRow, columns, ignoredColumns, sheets, sheet } = all;
  const decided = decide(all, await matchRows(known, all.rows), { ...query, currency });
  return { ...decided, found: { headerRow, columns, ignoredColumns, sheets, sheet } };
}
