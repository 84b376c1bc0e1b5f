// Loaded only when one of these files is asked for.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { invalid, Problem } from '#lib/base/core/problem.js';
import type { HttpReply } from '#lib/base/http/message.js';
import { listJournal } from '../../journal/shelves.js';
import { totalsBetween } from '../../journal/totals.js';
import { csvLines } from '../csv.js';
import { fileReply, tooLarge } from '../part.js';
import { ledgerText } from './ledger.js';
import { QUICKBOOKS, summariesOf, XERO } from './summaries.js';

/** Under Lambda's 6 MB even if every program's name is as long as can be. */
const LEDGER_BYTES_MAX = 4_000_000;
const LEDGER_PAGE_ENTRIES = 500;
const LEDGER_TIME_MS = 15_000;

interface Asked {
  from?: string;
  to?: string;
  program?: string;
  cursor?: string;
  currency?: string;
}

export async function ledgerFile(
  ctx: Context,
  merchant: Merchant,
  { cursor: asked, ...filters }: Asked,
): Promise<HttpReply> {
  const until = ctx.now() + LEDGER_TIME_MS;
  let cursor = asked === 'start' ? undefined : asked;
  let text = '';
  do {
    const page = await listJournal(ctx, { merchantId: merchant.id, ...filters, limit: LEDGER_PAGE_ENTRIES, cursor });
    text += ledgerText(page.data, merchant.accounts);
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined && Buffer.byteLength(text) < LEDGER_BYTES_MAX && ctx.now() < until);
  if (cursor !== undefined && asked === undefined) throw tooLarge();
  return fileReply('journal.ledger', 'text/plain', text, cursor);
}

/** Unlike other exports, each part is a whole file, with its own header and only whole journals. */
export async function summaryFile(
  ctx: Context,
  merchant: Merchant,
  name: 'quickbooks' | 'xero',
  asked: Asked,
): Promise<HttpReply> {
  const layout = { quickbooks: QUICKBOOKS, xero: XERO }[name];
  const { from, to, program, cursor, currency = merchant.currency } = asked;
  const first = cursor === 'start' ? '' : (cursor ?? '');
  if (!/^(D\d{6}-\d\d-[0-9a-f]{10})?$/.test(first))
    throw invalid('cursor', 'Must be `start`, or the Dues-Next-Cursor of the file before');
  const months = await totalsBetween(ctx, merchant.id, { from, to });
  const summaries = summariesOf(months, currency, dateIn(merchant.timeZone, ctx.now()), program);
  const rows: Parameters<typeof csvLines>[0] = [];
  let next: string | undefined;
  for (const summary of summaries.filter(({ number }) => number >= first)) {
    if (1 + rows.length + summary.lines.length > layout.linesMax) {
      next = summary.number;
      break;
    }
    rows.push(...layout.rowsOf(summary, merchant.accounts, merchant.locale));
  }
  if (next !== undefined && cursor === undefined) {
    const detail = `This period needs more than the ${layout.linesMax} lines that one such file may have. Ask for a shorter one, or for each file in turn with cursor=start.`;
    throw new Problem(422, 'export_too_large', detail);
  }
  return fileReply(layout.fileName, 'text/csv', csvLines([layout.header, ...rows], 'en'), next);
}
