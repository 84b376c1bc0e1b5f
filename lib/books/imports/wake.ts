// Works through an import a few rows at a wake, so that a large file is a steady load on the gateway.
import pMap from 'p-map';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { branch } from '#lib/base/core/context.js';
import { itemKey, recordKey } from '#lib/base/records/keys.js';
import { read, update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { importRow } from './plans/import-row.js';
import { type Import, importChunkKind, importKind } from './record.js';
import { afterRows, stopped } from './rules.js';

const ROWS_A_WAKE = 20;
const ROWS_AT_ONCE = 5;

export const importWaker = onDue(importKind, async (ctx, record) => {
  const { merchantId, id, chunkIds, position, workAt } = record.state;
  const isUnmoved = (state: Import): boolean =>
    state.chunkIds[0] === chunkIds[0] && state.position === position && state.workAt === workAt;
  const chunk = await read(ctx, importChunkKind, { merchantId, id: chunkIds[0] ?? '' });
  if (chunk === undefined) {
    return update(ctx, importKind, record, (state, now) =>
      isUnmoved(state) ? stopped(state, 0, 'Its rows have expired.', now) : undefined,
    );
  }
  const { entries } = chunk.state;
  const merchant = await loadMerchant(ctx, merchantId);
  const rows = entries.slice(position, position + ROWS_A_WAKE);
  const outcomes = await pMap(rows, (entry) => importRow(branch(ctx), merchant, id, entry), {
    concurrency: ROWS_AT_ONCE,
    stopOnError: false,
  });
  const written = await update(ctx, importKind, record, (state, now) =>
    isUnmoved(state) ? afterRows(state, outcomes, entries.length, now) : undefined,
  );
  // They hold people's details, which no erasure would find. After a crash here they still expire.
  const done = chunkIds.filter((chunkId) => !written.state.chunkIds.includes(chunkId));
  await ctx.table.writeMany({
    remove: done.map((chunkId) => itemKey(recordKey(importChunkKind.name, { merchantId, id: chunkId }))),
  });
  return written;
});
