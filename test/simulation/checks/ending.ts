// How a run ended: the gateways' books, and all that Dues shows through its API.

import { wholeFeed, wholeList } from '#test/support/paging.js';
import type { Club } from '../stories/club.js';
import { readBooks } from './read-books.js';

/** What a run can fail as. `errors` comes from the world as it runs, and the others from the checks at its end. */
export const VIOLATIONS = [
  'double charge',
  'over-refund',
  'lost money',
  'phantom money',
  'books',
  'mirror',
  'broken word',
  'surprise',
  'stuck',
  'event log',
  'silent change',
  'review items',
  'errors',
] as const;
export type Violation = (typeof VIOLATIONS)[number];

export function ledgerOf({ world: { gateways }, terminalId, environmentKey }: Club) {
  return [...gateways.sportspay.ledger(terminalId), ...gateways.spreedly.ledger(environmentKey)];
}

export async function readEnding(club: Club, ledger, fail: (check: Violation, message: string) => void) {
  const reviews = await wholeList(club, '/review-items');
  // One that staff have resolved has been in front of a person too.
  const open = reviews.filter(({ status, resolvedBy }) => status === 'open' || resolvedBy?.startsWith('key:'));
  return {
    club,
    fail,
    ledger,
    payments: await wholeList(club, '/payments'),
    checkouts: await wholeList(club, '/checkouts'),
    plans: await wholeList(club, '/plans'),
    reviews,
    books: await readBooks(club),
    openReviews: open,
    /** Whether a person has been asked about this reference or object. Each check names the types that excuse it. */
    isFlagged: (subject: string, ...types: string[]) =>
      open.some(({ reference, objectId, type }) => [reference, objectId].includes(subject) && types.includes(type)),
    isListedAsDouble: (token: string) =>
      open.some(({ type, summary }) => type === 'double_charge' && summary.includes(token)),
    ...(await wholeFeed(club)),
  };
}
export type Ending = Awaited<ReturnType<typeof readEnding>>;

export function groupBy<Entry>(entries: Entry[], keyOf: (entry: Entry) => unknown) {
  const groups = new Map<unknown, Entry[]>();
  for (const entry of entries) groups.set(keyOf(entry), [...(groups.get(keyOf(entry)) ?? []), entry]);
  return groups;
}
