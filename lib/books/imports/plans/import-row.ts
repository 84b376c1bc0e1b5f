// Carries out one row. Every step can be repeated.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { ERASED_CUSTOMER } from '#lib/base/core/fields.js';
import { digest } from '#lib/base/core/ids.js';
import { Problem, wrongState } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { isReplay, load, read, update } from '#lib/base/records/store.js';
import { problemOf } from '#lib/plans/answers.js';
import { changePlan } from '#lib/plans/changes.js';
import { CREATION, createPlan, type PlanRequest } from '#lib/plans/create.js';
import { cancel } from '#lib/plans/edits.js';
import { planKind } from '#lib/plans/record.js';
import { adoptPlan } from '#lib/plans/sportspay/adopt.js';
import type { Plan } from '#lib/plans/state.js';
import { foldName } from '../cells/words.js';
import type { Entry } from '../record.js';
import type { RowOutcome } from '../rules.js';
import { isUnpaid, planIdOf, REFUSALS_MAX, refusalOf } from './ids.js';

const unconfirmed = (row: number): RowOutcome => ({
  row,
  kind: 'later',
  message: 'The gateway has not confirmed this plan.',
});

/** The plan's id comes from the row, and `mark` tells a plan that this import made from one that it found. */
async function createOnce(
  ctx: Context,
  merchant: Merchant,
  { row, seed }: Entry,
  body: PlanRequest,
  mark: RequestMark,
): Promise<RowOutcome> {
  for (let refusals = 0; refusals < REFUSALS_MAX; refusals += 1) {
    const ref = { merchantId: merchant.id, id: planIdOf(merchant, seed, refusals) };
    let record = await read(ctx, planKind, ref);
    if (record === undefined) {
      await createPlan(ctx, merchant, ref.id, body, mark);
      record = await load(ctx, planKind, ref);
    }
    const isOurs = isReplay(record, mark);
    const refusal = refusalOf(record.state);
    if (refusal && !isOurs) continue;
    if (refusal) return { row, kind: 'failed', message: problemOf(refusal).message };
    return record.state.change?.id === CREATION ? unconfirmed(row) : { row, kind: isOurs ? 'created' : 'existing' };
  }
  return { row, kind: 'failed', message: `The gateway has refused this row ${REFUSALS_MAX} times.` };
}

/**
 * Gives the plan the row's player and team if it has none, so that it answers for this child and never for a sibling.
 * Nothing, if it has meanwhile turned out not to be this row's.
 */
async function claim(
  ctx: Context,
  merchant: Merchant,
  { row, request, seed }: Entry,
  id: string,
): Promise<RowOutcome | undefined> {
  const isAnothers = ({ participant }: Plan): boolean =>
    Boolean(participant && request.participant && foldName(participant.name) !== foldName(request.participant.name));
  const { state } = await update(ctx, planKind, { merchantId: merchant.id, id }, (plan) => {
    const { participant = request.participant, program = request.program } = plan;
    const isUnchanged = participant === plan.participant && program === plan.program;
    if (isUnchanged || isAnothers(plan) || plan.customer.email === ERASED_CUSTOMER.email) return undefined;
    return { state: { ...plan, participant, program }, events: ['plan.updated'] };
  });
  if (refusalOf(state)) return undefined;
  if (state.change?.id === CREATION) return unconfirmed(row);
  return isAnothers(state) && id !== planIdOf(merchant, seed) ? undefined : { row, kind: 'existing' };
}

/** The old plan ends before the new one is made, so that the two are never live together. */
async function cancelUnpaid(
  ctx: Context,
  merchant: Merchant,
  row: number,
  id: string,
): Promise<RowOutcome | undefined> {
  const paid = `The plan ${id} has had a payment since the file was checked, so no new plan was made. Look at it.`;
  const record = await load(ctx, planKind, { merchantId: merchant.id, id });
  if (record.state.change) return unconfirmed(row);
  const { plan, failure, isPending } = await changePlan(ctx, merchant, record, (current, ...moment) =>
    isUnpaid(current) ? cancel(current, ...moment) : wrongState(paid),
  );
  if (failure) return { row, kind: 'failed', message: problemOf(failure).message };
  if (isPending || plan.change || plan.stage !== 'canceled') return unconfirmed(row);
  return isUnpaid(plan) ? undefined : { row, kind: 'failed', message: paid };
}

export async function importRow(ctx: Context, merchant: Merchant, importId: string, entry: Entry): Promise<RowOutcome> {
  const { row, request, planId, replaces } = entry;
  const key = digest(importId, String(row)).slice(0, 24);
  const mark = { key, fingerprint: key };
  try {
    if ('scheduleId' in request)
      return { row, kind: (await adoptPlan(ctx, merchant, request, mark)).isNew ? 'created' : 'existing' };
    return (
      (planId === undefined ? undefined : await claim(ctx, merchant, entry, planId)) ??
      (replaces === undefined ? undefined : await cancelUnpaid(ctx, merchant, row, replaces)) ??
      (await createOnce(ctx, merchant, entry, request, mark))
    );
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const isPassing = error.status === 503 || error.code === 'change_in_progress';
    return { row, kind: isPassing ? 'later' : 'failed', message: error.message };
  }
}
