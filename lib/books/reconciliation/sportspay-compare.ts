// What one line of the gateway's books means for ours.

import { formatMoney } from '#lib/base/core/money.js';
import { read } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { recoverCheckout } from '#lib/checkouts/recover.js';
import { breakdown } from '#lib/gateways/fees.js';
import { nameOfKind } from '#lib/gateways/gateway.js';
import { lookUpAttempt } from '#lib/payments/look-up.js';
import { noteLost } from '#lib/payments/lost.js';
import { recordResult } from '#lib/payments/record-result.js';
import { paymentIdByReference } from '#lib/payments/reference-pointer.js';
import { type Attempt, type Payment, paymentIdOf } from '#lib/payments/state.js';
import { planKind } from '#lib/plans/record.js';
import { instalmentOfReference, instalmentWithReference } from '#lib/plans/sportspay/references.js';
import type { Plan } from '#lib/plans/state.js';
import { flagLookAlike } from '../restores/look-alikes.js';
import { flag } from './flag.js';
import { checkPlan } from './plans.js';
import { addCounts } from './record.js';
import { noteRepair, readPayment } from './repair.js';
import { bookByInvoice, bookLine, bookUnderSale, type Compared, flagUnmatched, type Line } from './sportspay-portal.js';
import { isListedReversal } from './sportspay-repeats.js';
import type { Run } from './step.js';

export async function compareTransaction(run: Run, line: Line): Promise<Compared> {
  const { reference } = line;
  const instalment = instalmentOfReference(reference);
  const id =
    paymentIdOf(reference) ??
    instalment?.paymentId ??
    (await paymentIdByReference(run.ctx, run.merchant.id, reference));
  const record = await readPayment(run, id);
  if (record) return { ...(await compareWithPayment(run, record, line)), checked: 1 };

  const plan = instalment && line.kind !== 'refund' ? await readPlan(run, instalment.planId) : undefined;
  if (plan && instalment) return compareWithPlan(run, plan, instalment.paymentId, line);
  return { checked: 1, ...(await compareWithoutPayment(run, line)) };
}

const readPlan = async ({ ctx, merchant }: Run, id: string): Promise<Plan | undefined> =>
  (await read(ctx, planKind, { merchantId: merchant.id, id }))?.state;

/** A plan's own schedule says whether an instalment was kept, which this list may not. */
async function compareWithPlan(run: Run, before: Plan, paymentId: string, line: Line): Promise<Compared> {
  const outcome = await checkPlan(run, before.id);
  if (typeof outcome === 'string') return { unreachable: 1 };
  const record = await readPayment(run, paymentId);
  const instalment = instalmentWithReference(before, line.reference);
  const { pages, status } = instalment ?? {};
  const mayBeReversed =
    status === 'processing' ||
    isListedReversal(run, instalment, line) ||
    (pages !== undefined && run.ctx.config.sportspayDialect.listsReversed !== false);
  const trouble =
    "for an instalment that its schedule shows as unpaid. If the gateway's portal shows that the money was kept, record it as paid offline.";
  const compared = record
    ? await compareWithPayment(run, record, line)
    : mayBeReversed
      ? {}
      : await flagUnmatched(run, line, before.id, trouble);
  return { ...compared, ...addCounts(outcome, compared), checked: 1 };
}

async function compareWithPayment(run: Run, record: Stored<Payment>, line: Line): Promise<Compared> {
  const { ctx, merchant } = run;
  const payment = record.state;
  // A capture or void is listed under the reference of what it acts on.
  const isAmendment = line.kind === 'capture' || line.kind === 'void';
  const candidates = payment.attempts.filter(({ kind, reference }) =>
    isAmendment ? kind === line.kind : reference === line.reference,
  );
  const attempt = candidates.find(({ status }) => status === 'approved') ?? candidates.at(-1);
  const isOfCharge = line.reference === payment.attempts[0].reference;
  if (line.kind === 'refund' && attempt?.kind !== 'refund') return bookUnderSale(run, record, line);
  if (isAmendment && (!isOfCharge || line.voidsRefund)) return flagUnmatched(run, line, payment.id);
  if (attempt === undefined) return isAmendment ? bookLine(run, record, line) : flagUnmatched(run, line, payment.id);
  if (attempt.status === 'approved')
    return {
      sighted: [attempt.reference],
      matched: { payment, attempt },
      ...addCounts(await compareAmounts(run, payment, attempt, line), await flagLookAlike(run, payment, line)),
    };
  // Its sender may be about to record it.
  if (attempt.status === 'sent' || attempt.status === 'queued') return {};

  const result = await lookUpAttempt(ctx, merchant, payment, attempt);
  if (result.kind !== 'approved')
    return result.kind === 'inconclusive' ? { unreachable: 1 } : flagUnmatched(run, line, payment.id);
  await recordResult(ctx, record, attempt.reference, result);
  return {
    ...(await noteRepair(run, payment.id, line, attempt.status)),
    sighted: [attempt.reference],
    matched: { payment, attempt },
  };
}

async function compareAmounts(
  run: Run,
  payment: Payment,
  { amount, fees, kind, reference }: Attempt,
  line: Line,
): Promise<Compared> {
  const { payerPays, processingFee } = breakdown(amount, fees);
  // Whether the list's amounts include fees is not documented, and an instalment may carry a fee that Dues never sees.
  if (
    line.amount === undefined ||
    kind === 'void' ||
    [amount, payerPays, payerPays - processingFee].includes(line.amount)
  )
    return {};
  const [ours, theirs] = [amount, line.amount].map((value) => formatMoney(value, payment.currency));
  return flag(run, {
    type: 'amount_mismatch',
    objectId: payment.id,
    reference,
    amount: line.amount,
    summary: `Dues holds a ${nameOfKind(kind)} of ${ours} that the gateway lists as ${theirs}.`,
    difference: { field: 'amount', ours: amount, theirs: line.amount },
  });
}

async function compareWithoutPayment(run: Run, line: Line): Promise<Compared> {
  const recovered = await recoverCheckout(run.ctx, run.merchant, line.reference);
  if (recovered?.kind === 'captured')
    return { ...(await noteRepair(run, recovered.paymentId, line, 'reversed')), sighted: [line.reference] };
  const { reference, kind, amount, last4 } = line;
  const isLost = (): Promise<boolean> =>
    noteLost(run.ctx, run.merchant.id, { provider: 'sportspay', reference, kind, amount, last4 });
  if (recovered?.kind === 'unexplained') {
    await isLost();
    const trouble = "for a checkout that counts as not paid. Check in the gateway's portal whether the money was kept.";
    return flagUnmatched(run, line, recovered.checkoutId, trouble);
  }
  if (recovered) return recovered.kind === 'no_answer' ? { unreachable: 1 } : {};
  const trouble = (await isLost())
    ? "that Dues made after the backup, and whose record is lost. Find its reference in the gateway's portal, and do not ask for it again."
    : undefined;
  return kind === 'refund' ? bookByInvoice(run, line) : flagUnmatched(run, line, undefined, trouble);
}
