// Starts a check for every merchant, and waits for them all.
import pMap from 'p-map';
import { listMerchantIds } from '#lib/accounts/merchants/directory.js';
import { findSettings } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { isSame } from '#lib/base/core/same.js';
import { MINUTE, SECOND } from '#lib/base/core/time.js';
import { readRefs } from '#lib/base/records/list.js';
import { type Restore, readRestore, restoreKind } from '#lib/base/records/restore.js';
import { create, update } from '#lib/base/records/store.js';
import { onDue, type Waker } from '#lib/base/records/wake.js';
import { readHead } from '#lib/events/log/log-items.js';
import { cutsOf } from '#lib/events/log/restores.js';
import { restoreCheckKind } from './check.js';

const PAGE_SIZE = 100;
const CONCURRENCY = 10;

async function startCheck(ctx: Context, merchantId: string, { id, noticedAt }: Restore): Promise<void> {
  const merchant = await findSettings(ctx, merchantId);
  const cut = (await cutsOf(ctx, await readHead(ctx, merchantId))).at(-1);
  if (merchant === undefined || cut === undefined || merchant.createdAt >= noticedAt) return;
  const work = { phase: 'books' as const, dueAt: ctx.now(), step: 0, runs: 0 };
  const state = {
    merchantId,
    id,
    offset: cut.offset,
    lastEventAt: Math.max(cut.lastEventAt, merchant.createdAt),
    work,
  };
  await create(ctx, restoreCheckKind, { state, events: ['restore_check.started'] });
}

async function nextWork(ctx: Context, restore: Restore, work: NonNullable<Restore['work']>): Promise<Restore['work']> {
  const { data: ids, nextCursor } = await listMerchantIds(ctx, { limit: PAGE_SIZE, cursor: work.cursor });
  const onward = { phase: work.phase, cursor: nextCursor ?? undefined, dueAt: ctx.now() };
  if (work.phase === 'starting') {
    await pMap(ids, (merchantId) => startCheck(ctx, merchantId, restore), { concurrency: CONCURRENCY });
    return nextCursor === null ? { ...onward, phase: 'waiting' } : onward;
  }
  const refs = ids.map((merchantId) => ({ merchantId, id: restore.id }));
  if ((await readRefs(ctx, restoreCheckKind, refs)).every((check) => check.work === undefined))
    return nextCursor === null ? undefined : onward;
  const waitMs = Math.min(MINUTE, Math.max(3 * SECOND, (ctx.now() - restore.noticedAt) / 4));
  return { ...work, dueAt: ctx.now() + waitMs };
}

const catchUp = onDue(restoreKind, async (ctx, record) => {
  const { restore } = record.state;
  const { work } = restore ?? {};
  if (restore === undefined || work === undefined) return;
  const next = await nextWork(ctx, restore, work);
  await update(ctx, restoreKind, record, (state) =>
    isSame(state.restore?.work, work)
      ? { state: { ...state, restore: { ...restore, work: next } }, events: next ? [] : ['restore.caught_up'] }
      : undefined,
  );
});

/** The sweep cannot write, so it wakes this record when it finds another name in it. */
export const restoreWaker: Waker = {
  kindName: restoreKind.name,
  async wake(ctx, ref, lane) {
    await readRestore(ctx);
    await catchUp.wake(ctx, ref, lane);
  },
};
