// Does what `rules.ts` finds due: a retry or final action first, and then the payer's mail.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { HOUR } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { UNLISTED_EMAIL } from '#lib/gateways/sportspay/formats.js';
import { begun } from '../changes.js';
import type { Proposal } from '../edits.js';
import { engineOf } from '../engines.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { reserveRetry } from '../shared-card.js';
import { type Instalment, instalmentIdOf, numbered, type Plan } from '../state.js';
import { withInstalment } from '../transitions.js';
import { payerLink } from './link.js';
import { composeMail } from './mail.js';
import { morningOf, nextDaytime, timedNotices, withFollowUp, withNotice } from './rules.js';
import type { NextStep, Notice } from './state.js';

/** After an outage, or a wait for other plans' tries of the same card. Neither uses up a retry. */
const TRY_AGAIN_MS = HOUR;
const MAIL_REFUSALS_MAX = 5;

function dueStep({ followUp, change }: Plan, merchant: Merchant, now: number): Plan['followUp']['nextStep'] {
  const { nextStep, notBefore = 0 } = followUp;
  return nextStep && !change && Math.max(morningOf(merchant, nextStep.on), notBefore) <= now ? nextStep : undefined;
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

function withoutNotice(before: Plan, notice: Notice): Plan {
  const notices = before.followUp.notices?.filter(({ type }) => type !== notice.type);
  const plan = { ...before, followUp: { ...before.followUp, notices: notices?.length ? notices : undefined } };
  if (notice.type === 'card_expiring') return { ...plan, card: plan.card && { ...plan.card, expiryWarned: true } };
  const instalments = plan.instalments.map((one) =>
    notice.type === 'reminder' && notice.numbers.includes(one.number) ? { ...one, remindedOf: one.dueOn } : one,
  );
  return { ...plan, instalments };
}

/** What a notice has to say may have been overtaken while it waited for the morning. */
function stillTrue(plan: Plan, notice: Notice): Notice | undefined {
  if (notice.type === 'receipt' || notice.type === 'card_expiring') return notice;
  const numbers = notice.numbers.filter((number) => {
    const { status, closing } = numbered(plan, number) ?? {};
    if (notice.type === 'reminder') return status === 'scheduled';
    const isFinalAction = closing && 'reason' in closing && ['skipped', 'plan_canceled'].includes(closing.reason);
    return status === 'declined' || (notice.type === 'final' && isFinalAction);
  });
  return numbers.length === 0 ? undefined : { ...notice, numbers };
}

/** The write comes first, so a mail goes at most once. Only a mail that SES certainly refused is tried again. */
async function sendNotice(ctx: Context, merchant: Merchant, record: Stored<Plan>): Promise<void> {
  const { mailSender: from } = ctx.config;
  const { url } = payerLink(ctx, merchant, record.state.id);
  const mails = ({ customer }: Plan): boolean => from !== undefined && customer.email !== UNLISTED_EMAIL;
  let notice: Notice | undefined;
  const written = await update(ctx, planKind, record, (plan, now) => {
    const waiting = [...(plan.followUp.notices ?? []), ...timedNotices(plan, merchant, now)];
    const due = nextDaytime(merchant, now) === now && !plan.change ? waiting.find(({ at }) => at <= now) : undefined;
    notice = due && stillTrue(plan, due);
    const instalmentIds = notice?.numbers.map((number) => instalmentIdOf(plan.id, number));
    const detail = { notice: notice?.type, instalmentIds, mailed: mails(plan), url: mails(plan) ? undefined : url };
    const events = notice && !notice.refusals ? [{ type: 'plan.notice' as const, detail }] : [];
    return revised(plan, due ? withoutNotice(plan, due) : plan, { merchant, now, events });
  });
  const sent = written.changed ? notice : undefined;
  if (sent === undefined || from === undefined || !mails(written.state)) return;
  const outcome = await ctx.mailer.send({ from, ...(await composeMail(merchant, written.state, sent, url)) });
  if (outcome === 'sent') return;
  const refusals = (sent.refusals ?? 0) + 1;
  ctx.log.warn('A mail to a payer may not have left', {
    planId: written.state.id,
    notice: sent.type,
    outcome,
    refusals,
  });
  if (outcome === 'unknown' || refusals >= MAIL_REFUSALS_MAX) return;
  await update(ctx, planKind, written, (plan, now) =>
    revised(plan, withNotice(plan, { ...sent, refusals, at: now + TRY_AGAIN_MS }), { merchant, now }),
  );
}

/** One thing at a time. Whatever else is due leaves the timer in the past, which wakes the plan again. */
export async function followUp(ctx: Context, merchant: Merchant, record: Stored<Plan>): Promise<void> {
  const now = ctx.now();
  // The policy may have changed since the timer was set.
  const plan = withFollowUp(record.state, record.state, merchant, now);
  const isStepDue = nextDaytime(merchant, now) === now && dueStep(plan, merchant, now) !== undefined;
  await (isStepDue ? takeStep : sendNotice)(ctx, merchant, record);
}
