// A journal opens with all the money that the records already hold. Nothing is read from it until that is done.
import { findSettings } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { unavailable } from '#lib/base/core/problem.js';
import { SECOND } from '#lib/base/core/time.js';
import { listIds } from '#lib/base/records/list.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { onDue } from '#lib/base/records/wake.js';
import { paymentKind } from '#lib/payments/record.js';
import { planKind } from '#lib/plans/record.js';
import { enter, readSources } from './enter.js';
import { type Club, headOf } from './post.js';
import { type Journal, journalKind } from './record.js';

const PAGE_RECORDS = 200;
const TURN_MS = 8 * SECOND;

async function takeTurn(ctx: Context, club: Club, known: Stored<Journal>): Promise<Stored<Journal>> {
  const until = ctx.now() + TURN_MS;
  let head = known;
  while (head.state.opening && ctx.now() < until) {
    const { phase, cursor } = head.state.opening;
    const kind = phase === 'payments' ? paymentKind : planKind;
    const page = await listIds(ctx, kind, { merchantId: club.id, oldestFirst: true, limit: PAGE_RECORDS, cursor });
    await enter(ctx, club, await readSources(ctx, club.id, page.data));
    const next = page.nextCursor
      ? { phase, cursor: page.nextCursor }
      : phase === 'payments' && { phase: 'plans' as const };
    const moveOn = (state: Journal, dueAt: number): { state: Journal } | undefined =>
      state.opening?.phase === phase && state.opening.cursor === cursor
        ? { state: { ...state, opening: next ? { ...next, dueAt } : undefined } }
        : undefined;
    head = await update(ctx, journalKind, head, moveOn, { selfDriven: ctx.now() < until });
  }
  return head;
}

/** Works at the opening for a few seconds if it is not done, and says whether it is. Its timer does the rest. */
export async function openJournal(ctx: Context, club: Club): Promise<boolean> {
  return (await takeTurn(ctx, club, await headOf(ctx, club.id))).state.opening === undefined;
}

export async function requireJournal(ctx: Context, club: Club): Promise<void> {
  if (await openJournal(ctx, club)) return;
  throw unavailable(
    'busy',
    "Dues is still entering this merchant's earlier payments in the journal. Try again in a minute.",
  );
}

export const journalWaker = onDue(journalKind, async (ctx, head) => {
  const { merchantId: id } = head.state;
  await takeTurn(ctx, (await findSettings(ctx, id)) ?? { id, timeZone: 'UTC' }, head);
});
