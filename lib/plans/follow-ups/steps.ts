// Does what `rules.ts` finds due: a retry or final action first, and then the payer's mail.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { HOUR } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { readCardNews, reserveRetry } from '../card-standing.js';
import { begun } from '../changes.js';
import { cardStopOf } from '../charging-rule.js';
import type { Proposal } from '../edits.js';
import { engineOf } from '../engines.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { type Instalment, numbered, type Plan } from '../state.js';
import { withInstalment } from '../transitions.js';
import { nextDaytime } from './daytime.js';
import { withNotice } from './queue.js';
import { stepDueAt } from './rules.js';
import { sendNotice } from './send.js';
import type { NextStep } from './state.js';
import { checkTelling } from './telling.js';
import { withFollowUp } from './timer.js';

/** After an outage, or a wait for other plans' tries of the same card. Neither uses up a retry. */
const TRY_AGAIN_MS = HOUR;

function dueStep(plan: Plan, merchant: Merchant, now: number): Plan['followUp']['nextStep'] {
  const { nextStep } = plan.followUp;
  const isItsHour = nextStep?.action === 'reschedule' || nextDaytime(merchant, now) === now;
  return isItsHour && !plan.change && (stepDueAt(plan, merchant) ?? Infinity) <= now ? nextStep : undefined;
}

function proposalFor(action: NextStep['action'], { number, dueOn, amount }: Instalment): Proposal | undefined {
  switch (action) {
    case 'retry':
      return { type: 'retry', steps: [{ do: 'collect', number }] };
    case 'reschedule':
      return { type: 'update', steps: [{ do: 'set', number, dueOn, amount }] };
    case 'skip':
      return { type: 'remove', steps: [{ do: 'close', number, closing: { reason: 'skipped' } }] };
    case 'pause':
      return { type: 'pause', steps: [{ do: 'stage', stage: 'paused' }] };
    case 'cancel':
      return { type: 'cancel', steps: [{ do: 'stage', stage: 'canceled' }] };
    case 'leave_past_due':
      return undefined;
  }
}

function withStepBegun(before: Plan, merchant: Merchant, changeId: string, now: number): Plan {
  const step = dueStep(before, merchant, now);
  const instalment = step && numbered(before, step.number);
  if (!step || !instalment?.arrears) return before;
  let plan = before;
  if (step.action !== 'retry' && step.action !== 'reschedule') {
    plan = withInstalment(plan, { ...instalment, arrears: { ...instalment.arrears, ended: true } });
    plan = withNotice(plan, { type: 'final', numbers: [step.number], at: now });
  }
  const proposal = proposalFor(step.action, instalment);
  return proposal ? begun(plan, proposal, changeId, now) : plan;
}

/** The gateway is read first, since the payer may have paid without our hearing of it. */
async function takeStep(ctx: Context, merchant: Merchant, known: Stored<Plan>): Promise<void> {
  const engine = engineOf(known.state.provider);
  const { record, result } = await engine.drive(ctx, merchant, known);
  const due = dueStep(record.state, merchant, ctx.now());
  const retried = due?.action === 'retry' ? numbered(record.state, due.number) : undefined;
  const mayBegin = result.kind === 'checked' && (!retried || (await reserveRetry(ctx, record.state, retried)));
  const changeId = ctx.randomBytes(6).toString('hex');
  const written = await update(ctx, planKind, record, (plan, now) => {
    const step = dueStep(plan, merchant, now);
    if (step === undefined) return undefined;
    const next = mayBegin ? withStepBegun(plan, merchant, changeId, now) : plan;
    return revised(plan, { ...next, followUp: { ...next.followUp, notBefore: now + TRY_AGAIN_MS } }, { merchant, now });
  });
  if (written.changed && written.state.change?.id === changeId) await engine.drive(ctx, merchant, written);
}

/** One thing at a time. Whatever else is due leaves the timer in the past, which wakes the plan again. */
export async function followUp(ctx: Context, merchant: Merchant, record: Stored<Plan>): Promise<void> {
  const now = ctx.now();
  const { telling } = record.state.followUp;
  if (telling && !telling.isOver && telling.checkAt <= now) return checkTelling(ctx, merchant, record);
  // A reminder must not vouch for a card that its network has closed, nor a retry use one.
  const { applyTo } = await readCardNews(ctx, record.state);
  if (cardStopOf(applyTo(record.state)) !== cardStopOf(record.state)) {
    await engineOf(record.state.provider).drive(ctx, merchant, record);
    return;
  }
  // The policy may have changed since the timer was set.
  const plan = withFollowUp(record.state, record.state, merchant, now);
  await (dueStep(plan, merchant, now) ? takeStep : sendNotice)(ctx, merchant, record);
}
