// No list can be searched, so it is read from its newest entry back to the time in question.
import * as z from 'zod';
import { HOUR, MINUTE } from '#lib/base/core/time.js';
import { bodyOf, type Spreedly } from './connection.js';
import { mayReadList } from './list-budget.js';
import { type Transaction, transactionSchema } from './replies.js';

const PAGES_MAX = 8;
/** A list that ignores `count` gives this many, so a shorter page is the last. */
const PAGE_SIZE_MIN = 20;
const CLOCK_MARGIN_MS = 5 * MINUTE;

const pageSchema = z.object({ transactions: z.array(transactionSchema) });

export interface Scan {
  found: Transaction[];
  /** `absent`: Spreedly has no such list. */
  end: 'complete' | 'incomplete' | 'absent';
  retryInMs?: number;
}

export interface Search {
  /** The card or gateway whose list it is, or nothing for the environment's. */
  owner: string[];
  since: number;
  /** An entry that is known to be older than any match. */
  after?: string;
  matches: (transaction: Transaction) => boolean;
}

export async function readPage(
  line: Spreedly,
  owner: string[],
  order: 'asc' | 'desc',
  sinceToken: string | undefined,
): Promise<Transaction[] | Omit<Scan, 'found'>> {
  // Spread out, so that those who were turned away together do not come back together.
  const later = (waitMs = MINUTE): Omit<Scan, 'found'> => ({
    end: 'incomplete',
    retryInMs: Math.min(waitMs, HOUR) + (line.ctx.randomBytes(2).readUInt16BE() % MINUTE),
  });
  if (!(await mayReadList(line))) return later();
  const query = { order, count: '100', ...(sinceToken !== undefined && { since_token: sinceToken }) };
  const answer = await line.call('List', 'GET', [...owner, 'transactions'], { query });
  if (answer.kind !== 'reply') return { end: 'incomplete' };
  if (answer.status === 429) return later(answer.retryAfterMs);
  return bodyOf(answer, pageSchema)?.transactions ?? { end: answer.status === 404 ? 'absent' : 'incomplete' };
}

export async function scan(line: Spreedly, { owner, since, after, matches }: Search): Promise<Scan> {
  const seen = new Map<string, Transaction>();
  const ended = (ending: Omit<Scan, 'found'>): Scan => ({ ...ending, found: [...seen.values()].filter(matches) });
  const isOlder = ({ created_at: createdAt = '' }: Transaction): boolean =>
    Date.parse(createdAt) < since - CLOCK_MARGIN_MS;
  let order: 'asc' | 'desc' = 'desc';
  let cursor: string | undefined;
  for (let pages = 0; pages < PAGES_MAX; pages += 1) {
    const page = await readPage(line, owner, order, cursor);
    if (!Array.isArray(page)) return ended(page);
    // Whether `since_token` leads back in time is not documented. If it does not, the list is read forwards instead.
    const turnedRound: boolean = order === 'desc' && page.some(({ token }) => seen.has(token));
    for (const transaction of page) seen.set(transaction.token, transaction);
    const last = page.at(-1);
    const isLast = last === undefined || page.length < PAGE_SIZE_MIN || (order === 'desc' && isOlder(last));
    if (!turnedRound && isLast) return ended({ end: 'complete' });
    cursor = turnedRound ? after : last?.token;
    if (turnedRound) order = 'asc';
  }
  return ended({ end: 'incomplete' });
}
