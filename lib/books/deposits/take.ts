// Reads a terminal's new deposits, and books them a week at a time.
import * as z from 'zod';
import { terminalFor } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { addDays, type CalendarDate, dateIn } from '#lib/base/core/calendar.js';
import { groupBy } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { deriveId } from '#lib/base/core/ids.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { SECOND } from '#lib/base/core/time.js';
import { create } from '#lib/base/records/store.js';
import { type ListedDeposit, listDeposits } from '#lib/gateways/sportspay/deposits.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { closeReview, openReview } from '#lib/reviews/steps.js';
import { post, seal } from '../journal/post.js';
import { readShelf } from '../journal/shelves.js';
import {
  clearedBy,
  type Day,
  effectOf,
  explain,
  PLAIN_READING,
  readingSchema,
  sumsOf,
  weekEndBefore,
} from './explain.js';
import { flagUnexplained } from './flag.js';
import { type Deposit, depositKind, entriesOfDeposit } from './record.js';

/** A Monday's payment is due eight days later, and a holiday adds one or two. */
const DAYS_TO_DEPOSIT_MAX = 14;
const WEEK_TIME_MS = 30 * SECOND;

/** How far a terminal's deposits have been booked. */
export const bookmarkSchema = z.object({
  /** The last week that had any, and their numbers in the gateway's order. */
  weekEnd: z.string(),
  numbers: z.array(z.string()),
  through: z.string(),
  reading: readingSchema,
});
export type Bookmark = z.infer<typeof bookmarkSchema>;

interface Line {
  ctx: Context;
  merchant: Merchant;
  terminal: string;
  /** Deposits from before the journal keep their dates. */
  isHistory: boolean;
}

export async function daysOn(
  ctx: Context,
  { merchantId, terminal }: Pick<Deposit, 'merchantId' | 'terminal'>,
  range: { from?: CalendarDate; to: CalendarDate },
): Promise<Day[]> {
  const days = new Map<string, Day>();
  for await (const { entry } of readShelf(ctx, { merchantId, shelf: `terminal:${terminal}`, ...range })) {
    const on = entry.settles?.on ?? entry.date;
    days.set(on, { on, ...sumsOf([days.get(on) ?? {}, effectOf(entry)]) });
  }
  return [...days.values()];
}

async function bookWeek(
  line: Line,
  before: Bookmark | undefined,
  weekEnd: string,
  listed: ListedDeposit[],
): Promise<Bookmark | undefined> {
  const { ctx, merchant, terminal, isHistory } = line;
  const { id: merchantId, currency } = merchant;
  const after = before && addDays(before.through, 1);
  const daysOfWeek = (): Promise<Day[]> => daysOn(ctx, { merchantId, terminal }, { from: after, to: weekEnd });
  const isOlderThanDues = before === undefined && weekEnd < dateIn(GATEWAY_TIME_ZONE, merchant.createdAt);
  if (isOlderThanDues && (await daysOfWeek()).length === 0) return undefined;
  await seal(ctx, merchantId, terminal, weekEnd);
  const days = await daysOfWeek();
  const { expected, ...week } = explain(days, listed, weekEnd, before?.reading ?? PLAIN_READING);
  const largest = listed.reduce((a, b) => (b.amount > a.amount ? b : a));
  const others = sumAmounts(listed) - largest.amount;
  const from = after ?? [addDays(week.through, -6), days[0]?.on ?? weekEnd].sort()[0] ?? weekEnd;
  for (const one of listed) {
    const id = deriveId('dep', merchantId, terminal, one.number, one.date);
    const own =
      one === largest ? { expected: expected - others, week: { ...week, from, others } } : { expected: one.amount };
    const { state } = await create(ctx, depositKind, { state: { merchantId, id, terminal, currency, ...one, ...own } });
    await post(ctx, merchant, entriesOfDeposit(state), { isHistory });
    await flagUnexplained(ctx, state);
  }
  const numbers = [...(before?.weekEnd === weekEnd ? before.numbers : []), ...listed.map(({ number }) => number)];
  const through = before && before.through > week.through ? before.through : week.through;
  return { weekEnd, numbers, through, reading: week.reading };
}

/** Money that should have reached the bank by now. */
async function checkWaiting(
  { ctx, merchant, terminal }: Line,
  bookmark: Bookmark | undefined,
  cause: string,
): Promise<void> {
  const { id: merchantId, currency } = merchant;
  const to = addDays(dateIn(GATEWAY_TIME_ZONE, ctx.now()), -DAYS_TO_DEPOSIT_MAX);
  const from = bookmark && addDays(bookmark.through, 1);
  const oldest = await readShelf(ctx, { merchantId, shelf: `terminal:${terminal}`, from, to }).next();
  if (oldest.done) return;
  // Only the first weeks are summed, so that a gateway with no list costs the same each day.
  const first = oldest.value.entry.settles?.on ?? to;
  const capped = addDays(first, DAYS_TO_DEPOSIT_MAX);
  // Whole weeks that are due, and no later one: a week that comes to less than nothing has no deposit.
  const sunday = weekEndBefore(addDays(capped < to ? capped : to, 7));
  const weeksEnd = addDays(sunday, bookmark?.reading.byBatchDate ? -1 : 0);
  const amount = clearedBy(sumsOf(await daysOn(ctx, { merchantId, terminal }, { from, to: weeksEnd })));
  if (amount <= 0) return;
  const summary = `At least ${formatMoney(amount, currency)} taken since ${first} is in no deposit: ${cause}. Compare the bank account with the gateway's portal.`;
  await openReview(ctx, {
    ...waitingKey(merchantId, terminal, bookmark),
    reference: terminal,
    amount,
    currency,
    summary,
  });
}

const waitingKey = (merchantId: string, terminal: string, bookmark?: Bookmark): Parameters<typeof closeReview>[1] => ({
  merchantId,
  type: 'deposit_missing',
  subject: `${terminal} ${bookmark?.through ?? ''}`,
});

/** Safe to repeat. What it has no time for, or cannot read today, the next run takes. */
export async function takeDeposits(line: Line, known: Bookmark | undefined): Promise<Bookmark | undefined> {
  const { ctx, merchant, terminal } = line;
  const gateway = terminalFor(ctx, merchant, terminal);
  const list = gateway && (await listDeposits(gateway, known?.numbers.at(-1)));
  if (list === undefined || list.kind === 'unreachable') return known;
  if (list.kind === 'unreadable') {
    await checkWaiting(line, known, `Dues cannot read the gateway's deposit list (code ${list.code})`);
    return known;
  }
  const today = dateIn(GATEWAY_TIME_ZONE, ctx.now());
  const isNew = ({ date, number }: ListedDeposit): boolean =>
    known === undefined ||
    weekEndBefore(date) > known.weekEnd ||
    (weekEndBefore(date) === known.weekEnd && !known.numbers.includes(number));
  let bookmark = known;
  const due = list.deposits.filter((one) => one.date <= today && isNew(one));
  for (const [weekEnd, listed] of groupBy(due, ({ date }) => weekEndBefore(date))) {
    if (ctx.deadline - ctx.now() < WEEK_TIME_MS) return bookmark;
    bookmark = await bookWeek(line, bookmark, weekEnd, listed);
  }
  if (bookmark !== known) await closeReview(ctx, waitingKey(merchant.id, terminal, known), 'A deposit has come.');
  await checkWaiting(line, bookmark, 'the gateway lists none for those days');
  return bookmark;
}
