// Each plan has a timer for its own next step. The daily round works those out afresh, under today's policy.
import pMap from 'p-map';
import * as z from 'zod';
import { listMerchantIds } from '#lib/accounts/merchants/directory.js';
import { findSettings } from '#lib/accounts/merchants/merchant.js';
import type { MerchantState } from '#lib/accounts/merchants/record.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import type { Kind } from '#lib/base/records/kind.js';
import { list, listIds } from '#lib/base/records/list.js';
import { read, update, upsert } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { type PlanStatus, planStatusSchema } from '../state.js';

const PAGE_SIZE = 100;
const CONCURRENCY = 10;

const roundSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  /** A digest of the settings that all timers are being, or have been, set by. */
  policy: z.string(),
  /** The groups of plans still to visit, and the place in the first. */
  groups: z.array(planStatusSchema),
  cursor: z.string().optional(),
  dueAt: z.number().optional(),
});

/** One for each merchant. It takes a page at a time, so it resumes wherever it stopped. */
export const followUpRoundKind: Kind<z.infer<typeof roundSchema>> = {
  name: 'follow-up-round',
  schema: roundSchema,
  dueAt: ({ dueAt }) => dueAt,
};

const policyOf = ({ followUp, timeZone }: MerchantState): string =>
  digest(JSON.stringify(followUp), timeZone).slice(0, 16);

/** Past-due plans are visited every day, and the others only when the policy has changed. */
async function startRound(ctx: Context, merchantId: string): Promise<void> {
  const merchant = await findSettings(ctx, merchantId);
  if (merchant === undefined) return;
  const ref = { merchantId, id: 'daily' };
  const policy = policyOf(merchant);
  const last = (await read(ctx, followUpRoundKind, ref))?.state;
  const isCurrent = last?.policy === policy && last.groups.length === 0;
  if (isCurrent && (await listIds(ctx, planKind, { merchantId, group: 'past_due', limit: 1 })).data.length === 0)
    return;
  const groups: PlanStatus[] = isCurrent ? ['past_due'] : ['past_due', 'active', 'needs_card', 'paused'];
  await upsert(ctx, followUpRoundKind, ref, (_round, now) => ({ state: { ...ref, policy, groups, dueAt: now } }));
}

export async function startFollowUps(ctx: Context): Promise<void> {
  const failures: unknown[] = [];
  let cursor: string | undefined;
  do {
    const page = await listMerchantIds(ctx, { limit: PAGE_SIZE, cursor });
    const start = (id: string): Promise<unknown> => startRound(ctx, id).catch((error: unknown) => failures.push(error));
    await pMap(page.data, start, { concurrency: CONCURRENCY });
    cursor = page.nextCursor ?? undefined;
  } while (cursor !== undefined);
  // One merchant's failure holds up no other, but must still fail the run, so that it is tried again and alarms.
  if (failures.length > 0) throw failures[0];
}

export const followUpRoundWaker = onDue(followUpRoundKind, async (ctx, record) => {
  const { merchantId, groups, cursor, policy } = record.state;
  const merchant = await findSettings(ctx, merchantId);
  if (merchant === undefined) throw new Error(`Merchant ${merchantId} has a follow-up round but no settings`);
  const page = await list(ctx, planKind, { merchantId, group: groups[0], limit: PAGE_SIZE, cursor });
  const stale = page.data.filter((plan) => revised(plan, plan, { merchant, now: ctx.now() }) !== undefined);
  await pMap(
    stale,
    (ref) => update(branch(ctx), planKind, ref, (plan, now) => revised(plan, plan, { merchant, now })),
    {
      concurrency: CONCURRENCY,
    },
  );
  const left = page.nextCursor === null ? groups.slice(1) : groups;
  await update(ctx, followUpRoundKind, record, (round, now) => {
    if (round.policy !== policy || round.cursor !== cursor || round.groups.length !== groups.length) return undefined;
    return {
      state: { ...round, groups: left, cursor: page.nextCursor ?? undefined, dueAt: left.length > 0 ? now : undefined },
    };
  });
});
