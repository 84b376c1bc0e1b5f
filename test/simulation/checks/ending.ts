// How a run ended: the gateways' books, and all that Dues shows through its API.
import type { Club } from '../stories/club.js';

export function ledgerOf({ world: { gateways }, terminalId, environmentKey }: Club) {
  return [...gateways.sportspay.ledger(terminalId), ...gateways.spreedly.ledger(environmentKey)];
}

async function feedOf(club: Club) {
  const events = [];
  for (let offset = 'earliest'; ; ) {
    const page = await club.must('GET', `/events?limit=1000&offset=${offset}`);
    events.push(...page.data);
    if (page.nextOffset === page.highWaterMark || page.data.length === 0) return { events, end: page.highWaterMark };
    offset = page.nextOffset;
  }
}

async function listOf(club: Club, path: string) {
  const all = [];
  for (let cursor = ''; cursor !== null; ) {
    const page = await club.must('GET', `${path}?limit=100${cursor && `&cursor=${cursor}`}`);
    all.push(...page.data);
    cursor = page.nextCursor;
  }
  return all;
}

export async function readEnding(club: Club, ledger, fail: (check: string, message: string) => void) {
  const reviews = await listOf(club, '/review-items');
  const open = reviews.filter(({ status }) => status === 'open');
  return {
    club,
    fail,
    ledger,
    payments: await listOf(club, '/payments'),
    checkouts: await listOf(club, '/checkouts'),
    plans: await listOf(club, '/plans'),
    reviews,
    /** Whether a person has been asked about this reference or object. Each check names the types that excuse it. */
    isFlagged: (subject: string, ...types: string[]) =>
      open.some(({ reference, objectId, type }) => [reference, objectId].includes(subject) && types.includes(type)),
    isListedAsDouble: (token: string) =>
      open.some(({ type, summary }) => type === 'double_charge' && summary.includes(token)),
    ...(await feedOf(club)),
  };
}
export type Ending = Awaited<ReturnType<typeof readEnding>>;

export function groupBy<Entry>(entries: Entry[], keyOf: (entry: Entry) => unknown) {
  const groups = new Map<unknown, Entry[]>();
  for (const entry of entries) groups.set(keyOf(entry), [...(groups.get(keyOf(entry)) ?? []), entry]);
  return groups;
}
