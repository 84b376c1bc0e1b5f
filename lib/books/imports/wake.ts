// Works through an import a few rows at a wake, so that a large file is a steady load on the gateway.
import pMap from 'p-map';
import { loadMerchant, type Merchant } from '#lib/accounts/merchants/merchant.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { Problem } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { isReplay, load, read, update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { problemOf } from '#lib/plans/answers.js';
import { CREATION, createPlan, type PlanRequest } from '#lib/plans/create.js';
import { planKind } from '#lib/plans/record.js';
import { adoptPlan } from '#lib/plans/sportspay/adopt.js';
import type { Failure, Plan } from '#lib/plans/state.js';
import { type Entry, type Import, importChunkKind, importKind } from './record.js';
import { afterRows, type RowOutcome, stopped } from './rules.js';

const ROWS_A_WAKE = 20;
const ROWS_AT_ONCE = 5;
const REFUSALS_MAX = 20;

const refusalOf = (plan: Plan): Failure | undefined => plan.failures?.find(({ changeId }) => changeId === CREATION);

/** The plan's id comes from the row, and `mark` tells a plan that this import made from one that it found. */
async function createOnce(
  ctx: Context,
  merchant: Merchant,
  { row, seed }: Entry,
  body: PlanRequest,
  mark: RequestMark,
): Promise<RowOutcome> {
  for (let refusals = 0; refusals < REFUSALS_MAX; refusals += 1) {
    const ref = { merchantId: merchant.id, id: merchant.vault.id('plan', 'import', seed, String(refusals)) };
    let record = await read(ctx, planKind, ref);
    if (record === undefined) {
      await createPlan(ctx, merchant, ref.id, body, mark);
      record = await load(ctx, planKind, ref);
    }
    const isOurs = isReplay(record, mark);
    const refusal = refusalOf(record.state);
    // An earlier import's plan that the gateway refused never existed there, so the row gets another try.
    if (refusal && !isOurs) continue;
    if (refusal) return { row, kind: 'failed', message: problemOf(refusal).message };
    if (record.state.change?.id === CREATION)
      return { row, kind: 'later', message: 'The gateway has not confirmed this plan.' };
    return { row, kind: isOurs ? 'created' : 'existing' };
  }
  return { row, kind: 'failed', message: `The gateway has refused this row ${REFUSALS_MAX} times.` };
}

async function importRow(ctx: Context, merchant: Merchant, importId: string, entry: Entry): Promise<RowOutcome> {
  const { row, request } = entry;
  const key = digest(importId, String(row)).slice(0, 24);
  const mark = { key, fingerprint: key };
  try {
    if (!('scheduleId' in request)) return await createOnce(ctx, merchant, entry, request, mark);
    return { row, kind: (await adoptPlan(ctx, merchant, request, mark)).isNew ? 'created' : 'existing' };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return { row, kind: error.status === 503 ? 'later' : 'failed', message: error.message };
  }
}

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
  return update(ctx, importKind, record, (state, now) =>
    isUnmoved(state) ? afterRows(state, outcomes, entries.length, now) : undefined,
  );
});
