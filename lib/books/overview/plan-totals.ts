// What plans still owe, by day. A plan's event replaces that plan's share of the totals, so each share is kept too.
// The totals are a record of their own, which spares direct payments the cost of rewriting a year of days.

import pMap from 'p-map';
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { read, upsert } from '#lib/base/records/store.js';
import { type Item, type Key } from '#lib/base/records/table.js';
import type { LoggedEvent } from '#lib/events/log/event.js';
import { sortKey } from '#lib/events/log/log-items.js';
import { overdueKey } from '#lib/plans/overdue-list.js';
import { addTally, addTo, type Tally, tallySchema } from './tally.js';

const FORMAT = 1;
const PLANS_AT_ONCE = 20;
/** The period of what is true now, and belongs to no day or month. */
export const NOW = 'now';

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  /** Every plan event before this offset is counted, and none after. */
  offset: z.int(),
  tally: tallySchema,
});

export const planTotalsKind: Kind<z.infer<typeof stateSchema>> = { name: 'plan-totals', schema: stateSchema };
export const planTotalsRef = (merchantId: string): Ref => ({ merchantId, id: 'current' });

const snapshotSchema = z.object({
  status: z.string(),
  currency: z.string(),
  createdAt: z.string(),
  /** Events of the first release do not have it. */
  overdue: z.int().default(0),
  pastDue: z.object({ amount: z.int() }).nullable(),
  instalments: z.array(
    z.object({
      status: z.string(),
      amount: z.int(),
      dueOn: z.string(),
      paidOn: z.string().nullable(),
      declineCount: z.int(),
      decline: z.object({}).nullable(),
    }),
  ),
});

function shareOf({
  status: planStatus,
  currency,
  overdue,
  pastDue,
  instalments,
}: z.infer<typeof snapshotSchema>): Tally {
  const share: Tally = {};
  if (overdue > 0) {
    addTo(share, [currency, 'overdue', NOW], overdue);
    addTo(share, [currency, 'overduePlans', NOW], 1);
    if (planStatus === 'paused') addTo(share, [currency, 'overduePaused', NOW], overdue);
  }
  const isRunning = planStatus === 'active' || planStatus === 'past_due';
  if (isRunning && pastDue) {
    addTo(share, [currency, 'pastDue', NOW], pastDue.amount);
    addTo(share, [currency, 'pastDuePlans', NOW], 1);
  }
  for (const { status, amount, dueOn, paidOn, declineCount, decline } of instalments) {
    const month = (paidOn ?? dueOn).slice(0, 7);
    const isAhead = (status === 'scheduled' || status === 'processing') && decline === null;
    if (isRunning && isAhead) addTo(share, [currency, 'scheduled', dueOn], amount);
    if (status.startsWith('paid') && declineCount > 0) addTo(share, [currency, 'recovered', month], amount);
  }
  return share;
}

const sharePartition = (merchantId: string, planId: string): string => `plan-share#${merchantId}#${planId}`;

/** A share lies under its event's offset, so one left by a batch that never finished is not taken for a counted one. */
async function countedShare(ctx: Context, merchantId: string, planId: string, offset: number): Promise<Tally> {
  if (offset === 0) return {};
  const partition = sharePartition(merchantId, planId);
  const { items } = await ctx.table.query({ partition, to: sortKey(offset - 1), descending: true, limit: 1 });
  return items[0] ? tallySchema.parse(JSON.parse(String(items[0].share))) : {};
}

/** Counts each event exactly once, however often and in whatever batches it is given. */
export async function countPlanEvents(ctx: Context, merchantId: string, events: LoggedEvent[]): Promise<void> {
  const last = events.at(-1);
  if (last === undefined) return;
  const ref = planTotalsRef(merchantId);
  const { offset, tally } = (await read(ctx, planTotalsKind, ref))?.state ?? { offset: 0, tally: {} };
  if (last.offset < offset) return;
  const latest = new Map(events.filter((event) => event.offset >= offset).map((event) => [event.objectId, event]));
  const [put, remove]: [Item[], Key[]] = [[], []];
  const count = async (event: LoggedEvent): Promise<void> => {
    const plan = snapshotSchema.parse(event.data);
    const [share, counted] = [shareOf(plan), await countedShare(ctx, merchantId, event.objectId, offset)];
    addTally(tally, counted, -1);
    addTally(tally, share);
    const key = { pk: sharePartition(merchantId, event.objectId), sk: sortKey(event.offset) };
    put.push({ ...key, format: FORMAT, share: JSON.stringify(share) });
    const listed = overdueKey(merchantId, event.objectId, Date.parse(plan.createdAt));
    if (plan.overdue > 0 && plan.status !== 'past_due') put.push({ ...listed, format: FORMAT });
    else if (counted[plan.currency]?.overdue) remove.push(listed);
  };
  await pMap(latest.values(), count, { concurrency: PLANS_AT_ONCE });
  await ctx.table.writeMany({ put, remove });
  const { changed } = await upsert(ctx, planTotalsKind, ref, (current) =>
    (current?.offset ?? 0) === offset ? { state: { ...ref, offset: last.offset + 1, tally } } : undefined,
  );
  // Another process counted some of them meanwhile.
  if (!changed) await countPlanEvents(ctx, merchantId, events);
}
