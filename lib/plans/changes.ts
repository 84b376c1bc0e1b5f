// Record a change, carry it out while the caller waits, and say how it ended.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { Problem, wrongState } from '#lib/base/core/problem.js';
import { MINUTE } from '#lib/base/core/time.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { refuseOnHold } from '#lib/base/records/hold.js';
import { load, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { readCardNews } from './card-standing.js';
import type { Edit, Proposal } from './edits.js';
import { engineOf } from './engines.js';
import { planKind } from './record.js';
import { revised } from './revise.js';
import type { Failure, Plan } from './state.js';
import { changeFailed } from './transitions.js';

/** If the process that recorded a change dies, the timer takes over after this long. */
const TAKE_OVER_MS = MINUTE;

/** How long a request waits for another that is changing the same plan: about six seconds. */
const WAITS_MS = Array.from({ length: 24 }, (_, i) => 20 * (i + 1));

export interface Outcome {
  plan: Plan;
  isPending: boolean;
  failure?: Failure;
}

const busy = (): Problem =>
  wrongState(
    'The gateway has not yet confirmed an earlier change. Wait until `pendingChange` is null.',
    'change_in_progress',
  );

export function begun(plan: Plan, proposal: Proposal & { by?: string }, id: string, now: number): Plan {
  const lastNumber = Math.max(plan.lastNumber, ...proposal.steps.map((step) => (step.do === 'add' ? step.number : 0)));
  return { ...plan, lastNumber, change: { ...proposal, id, at: now }, workAt: now + TAKE_OVER_MS };
}

/** A cancellation need not wait behind an edit that it makes pointless. One about money already paid is not such. */
function mayOvertake({ change }: Plan, { type }: Proposal): boolean {
  return type === 'cancel' && change?.announced === true && !['offline_payment', 'cancel'].includes(change.type);
}

export async function carryOut(
  ctx: Context,
  merchant: Merchant,
  known: Stored<Plan>,
  changeId: string,
): Promise<Outcome> {
  let record = known;
  if (record.state.change?.id === changeId) {
    try {
      ({ record } = await engineOf(record.state.provider).drive(ctx, merchant, record));
    } catch (error) {
      // The change is on record and its timer will finish it, so "nothing was sent" would be untrue.
      if (!(error instanceof Problem && error.status === 503)) throw error;
    }
  }
  // Another process had a message on its way, and goes on to this change next.
  for (const waitMs of WAITS_MS) {
    if (record.state.change?.id !== changeId || record.state.change.announced || ctx.now() >= ctx.deadline) break;
    await ctx.pause(waitMs);
    record = await load(ctx, planKind, record.state);
  }
  const plan = record.state;
  return {
    plan,
    isPending: plan.change?.id === changeId,
    failure: plan.failures?.find((one) => one.changeId === changeId),
  };
}

export async function changePlan(
  ctx: Context,
  merchant: Merchant,
  plan: string | Stored<Plan>,
  edit: Edit,
  request?: RequestMark,
): Promise<Outcome> {
  const ref = { merchantId: merchant.id, id: typeof plan === 'string' ? plan : plan.state.id };
  let known = typeof plan === 'string' ? undefined : plan;
  const changeId = request?.key.slice(0, 12) ?? ctx.randomBytes(6).toString('hex');
  for (const waitMs of WAITS_MS) {
    let mustWait = false;
    const rule = (plan: Plan, now: number): ReturnType<typeof revised> | Problem => {
      mustWait = plan.change !== undefined && !plan.change.announced;
      const proposal = mustWait ? undefined : edit(plan, now, dateIn(merchant.timeZone, now));
      if (proposal === undefined || proposal instanceof Problem) return proposal;
      if (plan.change && !mayOvertake(plan, proposal)) return busy();
      // Nothing to do, but the key is spent: repeated later, it must still do nothing.
      if (proposal.steps.length === 0) return request && { state: plan };
      return revised(plan, begun(changeFailed(plan, 'wrong_state'), { ...proposal, by: ctx.actor }, changeId, now), {
        merchant,
        now,
      });
    };
    const record = await update(ctx, planKind, known ?? ref, rule, {
      request,
      selfDriven: true,
    });
    if (!mustWait || record.state.change?.id === changeId) return carryOut(ctx, merchant, record, changeId);
    known = undefined;
    await ctx.pause(waitMs);
  }
  throw busy();
}

/** For an edit that charges the card, which must know what has befallen that card elsewhere. */
export async function chargePlan(
  ctx: Context,
  merchant: Merchant,
  planId: string,
  edit: Edit,
  request?: RequestMark,
): Promise<Outcome> {
  await refuseOnHold(ctx);
  const record = await load(ctx, planKind, { merchantId: merchant.id, id: planId });
  const { applyTo } = await readCardNews(ctx, record.state);
  return changePlan(ctx, merchant, record, (plan, now, today) => edit(applyTo(plan), now, today), request);
}
