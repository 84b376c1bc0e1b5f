import pMap from 'p-map';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { chunksByWeight } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { jsonBytes } from '#lib/base/core/json.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { create } from '#lib/base/records/store.js';
import { ERRORS_KEPT_MAX } from './limits.js';
import type { Decided } from './plans/decide.js';
import { type Entry, type Import, importChunkKind, importKind } from './record.js';
import { ended } from './rules.js';

const CHUNK = { weightMax: 100_000, sizeMax: 100 };
const WRITES_AT_ONCE = 10;

/** The rows are stored first. Until the import itself is, nothing wakes, and they merely expire. */
export async function startImport(
  ctx: Context,
  merchant: Merchant,
  id: string,
  { entries: all, errors, warnings, skipped }: Pick<Decided, 'entries' | 'errors' | 'warnings' | 'skipped'>,
  request: RequestMark | undefined,
): Promise<Import> {
  const common = { merchantId: merchant.id, createdAt: ctx.now() };
  const store = async (entries: Entry[]): Promise<string> => {
    // Named by its content, so that what a failed request left cannot pass for another file's rows.
    const chunkId = merchant.vault.id('chunk', id, JSON.stringify(entries));
    await create(ctx, importChunkKind, { state: { ...common, id: chunkId, entries } });
    return chunkId;
  };
  const chunks = chunksByWeight(all, jsonBytes, CHUNK);
  const chunkIds = await pMap(chunks, store, { concurrency: WRITES_AT_ONCE });
  const failed = new Set(errors.map(({ row }) => row)).size;
  const state: Import = {
    ...common,
    id,
    status: 'running',
    rowCount: all.length + failed,
    created: 0,
    existing: 0,
    failed,
    errors: errors.slice(0, ERRORS_KEPT_MAX),
    skipped,
    warnings: warnings.slice(0, ERRORS_KEPT_MAX),
    chunkIds,
    position: 0,
    progressedAt: ctx.now(),
    workAt: ctx.now(),
  };
  const first = all.length > 0 ? { state } : ended(state, 'completed', ctx.now());
  const events = ['import.created' as const, ...(first.events ?? [])];
  return (await create(ctx, importKind, { state: first.state, events }, { request })).state;
}
