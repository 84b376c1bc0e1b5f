// Spreedly knows nothing of plans. But a plan numbers its payments, so those that the table lost are found by their ids.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { dateIn } from '#lib/base/core/calendar.js';
import type { Context } from '#lib/base/core/context.js';
import { deriveId } from '#lib/base/core/ids.js';
import { formatMoney } from '#lib/base/core/money.js';
import type { Ref } from '#lib/base/records/kind.js';
import type { Restore } from '#lib/base/records/restore.js';
import { read, update } from '#lib/base/records/store.js';
import { invoiceFor } from '#lib/gateways/sportspay/formats.js';
import { type Lost, lostCharges } from '#lib/payments/lost.js';
import { paymentKind } from '#lib/payments/record.js';
import { recordPayment } from '#lib/payments/start.js';
import { paymentIdOf } from '#lib/payments/state.js';
import { wasInterrupted } from '#lib/plans/on-hold.js';
import { storedCardOf } from '#lib/plans/plan-card.js';
import { planKind } from '#lib/plans/record.js';
import { revised } from '#lib/plans/revise.js';
import { chargesOf, withCharges } from '#lib/plans/spreedly/state.js';
import { type Instalment, inDueOrder, instalmentIdOf, isOpen, isOwed, numbered, type Plan } from '#lib/plans/state.js';
import { paid, withInstalment, withStage } from '#lib/plans/transitions.js';
import { askToConfirm } from './items.js';

/** Beyond one for each instalment that is owed: declined tries take numbers too. */
const SPARE_NUMBERS = 40;

export interface Checking {
  ctx: Context;
  merchant: Merchant;
  restore: Restore;
  check: Ref;
  /** Whether the gateways hold anything of this merchant's that the table lost. */
  hasLost: boolean;
}

async function change({ ctx, merchant }: Checking, ref: Ref, rule: (plan: Plan, today: string) => Plan): Promise<Plan> {
  const { state } = await update(ctx, planKind, ref, (plan, now) =>
    revised(plan, { ...rule(plan, dateIn(merchant.timeZone, now)), workAt: now }, { merchant, now }),
  );
  return state;
}

function instalmentPaidBy(plan: Plan, paymentId: string, { amount }: Lost): Instalment | undefined {
  const { charging } = chargesOf(plan);
  if (charging?.paymentId === paymentId) return numbered(plan, charging.number);
  return inDueOrder(plan.instalments).find((one) => isOwed(one) && one.amount === amount && !isBeingPaid(plan, one));
}

const isBeingPaid = (plan: Plan, { number }: Instalment): boolean => chargesOf(plan).charging?.number === number;

/** The payment comes first, and the plan's count last, so that a crash repeats this. */
async function adopt(checking: Checking, plan: Plan, lost: Lost, count: number): Promise<Plan> {
  const { ctx, merchant, check } = checking;
  const { merchantId, id: planId, provider, account, currency, customer, description, metadata, card } = plan;
  const { reference, transactionId, amount = 0, at = ctx.now() } = lost;
  const id = paymentIdOf(reference) ?? '';
  const instalment = instalmentPaidBy(plan, id, lost);
  const instalmentId = instalment && instalmentIdOf(planId, instalment.number);
  const details = { currency, customer, description, metadata, planId, instalmentId };
  const funding = { provider, account, storedCard: storedCardOf(card), paymentMethodId: card?.paymentMethodId };
  const draft = { merchantId, id, invoice: invoiceFor(id), ...details, ...funding };
  await recordPayment(ctx, draft, { reference, amount, transactionId }, at);
  if (instalment === undefined) {
    const summary = `This plan was charged ${formatMoney(amount, currency)} after the backup, and has no instalment of that amount. It is paused. Correct its instalments, then resume it.`;
    await askToConfirm(ctx, check, {
      type: 'restore_plan',
      subject: id,
      objectId: planId,
      reference: transactionId,
      amount,
      currency,
      summary,
    });
  }
  return change(checking, plan, (current, today) => {
    const { charging, count: known } = chargesOf(current);
    const counted = withCharges(current, {
      count: Math.max(known, count),
      charging: charging?.paymentId === id ? undefined : charging,
    });
    const owed = instalment && numbered(counted, instalment.number);
    if (owed === undefined) return counted.stage === 'running' ? withStage(counted, 'paused', today) : counted;
    const payment = { amount, paidOn: dateIn(merchant.timeZone, at), paymentId: id };
    return isOwed(owed) ? withInstalment(counted, paid(owed, payment)) : counted;
  });
}

/** A charge that the plan had named, and that never went through, must not go out unasked. */
function withoutCharging(plan: Plan): Plan {
  const { charging } = chargesOf(plan);
  const instalment = charging && numbered(plan, charging.number);
  if (instalment === undefined) return plan;
  const status = instalment.arrears ? 'declined' : 'scheduled';
  return withInstalment(withCharges(plan, { charging: undefined }), { ...instalment, status });
}

async function caughtUp(checking: Checking, known: Plan): Promise<Plan> {
  const { ctx, hasLost } = checking;
  const { merchantId } = known;
  const { count } = chargesOf(known);
  const length = hasLost ? known.instalments.filter(isOwed).length + SPARE_NUMBERS : 0;
  const ids = Array.from({ length }, (_, i) => deriveId('pay', known.id, String(count + i)));
  let plan = known;
  for (const lost of await lostCharges(ctx, merchantId, ids)) {
    const at = ids.indexOf(paymentIdOf(lost.reference) ?? '');
    const isNew = at > 0 || chargesOf(plan).charging?.paymentId === ids[0];
    if (isNew) plan = await adopt(checking, plan, lost, count + at);
  }
  const { charging } = chargesOf(plan);
  const isUnmade = charging && !(await read(ctx, paymentKind, { merchantId, id: charging.paymentId }));
  return isUnmade ? change(checking, plan, withoutCharging) : plan;
}

function doubtAbout(plan: Plan, { merchant, restore, ctx }: Checking): string | undefined {
  if (wasInterrupted(plan, restore))
    return 'The backup caught this plan in the middle of a change, which goes on once Dues is released. Check that it is still wanted, or cancel the plan.';
  const next = inDueOrder(plan.instalments).find(isOpen);
  if (plan.provider !== 'spreedly' || plan.stage !== 'running' || !plan.card || next === undefined) return undefined;
  return next.dueOn <= dateIn(merchant.timeZone, ctx.now())
    ? 'This plan has an instalment due that Spreedly has not charged. It may have been declined, or canceled, paused, moved or paid by cheque after the backup. Do that again now, or Dues charges it once released.'
    : `This plan will be charged ${formatMoney(next.amount, plan.currency)} on ${next.dueOn}. If it was canceled, paused, edited or paid by cheque after the backup, do that again now.`;
}

/** The reconciliation has already made each SportsPay plan agree with its schedule. */
export async function checkPlan(checking: Checking, known: Plan): Promise<void> {
  const plan = known.provider === 'spreedly' ? await caughtUp(checking, known) : known;
  const summary = doubtAbout(plan, checking);
  if (summary === undefined) return;
  const { id, currency } = plan;
  await askToConfirm(checking.ctx, checking.check, {
    type: 'restore_plan',
    subject: id,
    objectId: id,
    currency,
    summary,
  });
}
