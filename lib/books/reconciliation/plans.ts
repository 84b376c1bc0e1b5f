// Pages through a merchant's live plans, and makes each agree with the gateway.

import pMap from 'p-map';
import { branch } from '#lib/base/core/context.js';
import { errorFields } from '#lib/base/core/ports.js';
import { timeOrder } from '#lib/base/records/kind.js';
import { listEntries } from '#lib/base/records/list.js';
import { planKind } from '#lib/plans/record.js';
import { groupsToCheck, syncPlan } from '#lib/plans/sync.js';
import { startOfPayments } from './days.js';
import { noteDifference } from './differences.js';
import { flagCredentials } from './flag.js';
import { addCounts, type Counts, type Progress } from './record.js';
import { GATEWAY_CONCURRENCY, hasTime, PAGE_SIZE, type Run, type StepResult } from './step.js';

/** With this many unanswered, the rest of a page is not tried, so an outage holds a worker for seconds only. */
const FAILURES_PER_STEP_MAX = GATEWAY_CONCURRENCY;

/** The statuses' lists share one order and are read side by side, so a plan whose status changes is met only once. */
async function nextPage({ ctx, merchant, report }: Run, after = ''): Promise<{ ids: string[]; after?: string }> {
  // Many merchants have no plans, which one query can tell.
  if (after === '' && (await listEntries(ctx, planKind, { merchantId: merchant.id, limit: 1 })).data.length === 0)
    return { ids: [] };
  const lists = await Promise.all(
    groupsToCheck(report.startedAt).map(({ group, from }) => {
      // Plans that this very run ends have been checked already.
      const range =
        from === undefined
          ? { from: `${after}!` }
          : { from: from > after ? from : `${after}!`, to: timeOrder(report.startedAt) };
      return listEntries(ctx, planKind, {
        merchantId: merchant.id,
        group,
        ...range,
        oldestFirst: true,
        limit: PAGE_SIZE,
      });
    }),
  );
  const merged = lists.flatMap(({ data }) => data).sort((a, b) => (a.order < b.order ? -1 : 1));
  const page = merged.slice(0, PAGE_SIZE);
  const hasMore = merged.length > PAGE_SIZE || lists.some(({ nextCursor }) => nextCursor !== null);
  return { ids: [...new Set(page.map(({ id }) => id))], after: hasMore ? page.at(-1)?.order : undefined };
}

export async function checkPlan(
  { ctx, merchant, report }: Run,
  planId: string,
): Promise<Partial<Counts> | 'unreachable' | 'bad_credentials'> {
  const result = await syncPlan(branch(ctx), merchant, planId);
  if (result.kind !== 'checked') return result.kind;
  const noted: boolean[] = [];
  for (const difference of result.differences) {
    noted.push(await noteDifference(ctx, report, { objectId: planId, ...difference, repaired: true }));
  }
  const flagged: boolean[] = [];
  for (const theirs of result.reviewItemIds) {
    flagged.push(await noteDifference(ctx, report, { objectId: planId, field: 'reviewItem', theirs, repaired: false }));
  }
  return { checked: 1, repaired: Number(noted.includes(true)), flagged: Number(flagged.includes(true)) };
}

export async function checkPlans(run: Run, progress: Progress & { phase: 'plans' }): Promise<StepResult> {
  const { ctx } = run;
  if (!hasTime(ctx)) return { next: progress };
  const { ids, after } =
    progress.retryIds.length > 0
      ? { ids: progress.retryIds, after: progress.after }
      : await nextPage(run, progress.after);

  const failed: string[] = [];
  const skipped: string[] = [];
  let isRefused = false;
  const check = async (id: string): Promise<Partial<Counts>> => {
    if (failed.length >= FAILURES_PER_STEP_MAX || !hasTime(ctx)) {
      skipped.push(id);
      return {};
    }
    const outcome = await checkPlan(run, id).catch((error: unknown) => {
      // One plan that cannot be read must not keep the others from being checked.
      ctx.log.error('A plan could not be reconciled', { planId: id, ...errorFields(error) });
      return 'unreachable' as const;
    });
    if (typeof outcome !== 'string') return outcome;
    isRefused ||= outcome === 'bad_credentials';
    failed.push(id);
    return {};
  };
  const plans = addCounts(...(await pMap(ids, check, { concurrency: GATEWAY_CONCURRENCY })));

  // Those not yet tried go first, so a few that always fail cannot starve them.
  const retryIds = [...skipped, ...failed];
  const books = run.merchant.spreedly ? { phase: 'spreedly' as const } : startOfPayments(run);
  const onward = after === undefined ? books : { phase: 'plans' as const, after, retryIds: [] };
  if (retryIds.length === 0) return { plans, next: onward };
  const next = { phase: 'plans' as const, after, retryIds };
  if (failed.length === 0) return { plans, next };
  if (isRefused) await flagCredentials(run);
  const otherwise = { plans: addCounts(plans, { unreachable: retryIds.length }), next: onward };
  return { plans, next, stalled: { otherwise, isHopeless: isRefused } };
}
