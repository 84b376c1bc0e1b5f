// What one line of the gateway's books means for ours.
import { recoverCheckout } from '../checkouts/recover.js';
import { formatMoney } from '../core/money.js';
import { breakdown } from '../fees/fees.js';
import { nameOfKind } from '../gateways/gateway.js';
import { digitsOfInvoice } from '../gateways/sportspay/formats.js';
import type { Transaction } from '../gateways/sportspay/query.js';
import { madeElsewhere } from '../payments/elsewhere.js';
import { paymentKind } from '../payments/record.js';
import { paymentIdByReference } from '../payments/reference-pointer.js';
import { lookUpAttempt, recordResult } from '../payments/send.js';
import { type Attempt, type Payment, paymentIdOf, refundableOf, statusOf } from '../payments/state.js';
import { planKind } from '../plans/record.js';
import { instalmentOfReference } from '../plans/sportspay/reference-owner.js';
import { read, update } from '../records/store.js';
import type { Stored } from '../records/stored.js';
import { noteDifference } from './differences.js';
import { flag } from './flag.js';
import { checkPlan } from './plans.js';
import type { Counts } from './report.js';
import type { Run } from './step.js';

type Line = Transaction & { reference: string };

/** `sighted` is the reference of the attempt that the line confirms. */
type Compared = Partial<Counts> & { sighted?: string };

const readPayment = ({ ctx, merchant }: Run, id: string | undefined): Promise<Stored<Payment> | undefined> =>
  id === undefined ? Promise.resolve(undefined) : read(ctx, paymentKind, { merchantId: merchant.id, id });

export async function compareTransaction(run: Run, transaction: Transaction): Promise<Compared> {
  const { reference, approved, undone, isTransfer } = transaction;
  if (approved === false || undone || isTransfer) return {};
  if (reference === undefined) {
    const summary =
      "The gateway's list of transactions has no field that Dues can read as a reference, so payments are not being reconciled.";
    return flag(run, {
      type: 'transactions_unreadable',
      summary,
      reference: run.report.id.slice(0, 7),
      difference: { field: 'reference' },
    });
  }
  const line = { ...transaction, reference };
  const instalment = instalmentOfReference(reference);
  const id =
    paymentIdOf(reference) ??
    instalment?.paymentId ??
    (await paymentIdByReference(run.ctx, run.merchant.id, reference));
  const record = await readPayment(run, id);
  if (record) return { checked: 1, ...(await compareWithPayment(run, record, line)) };

  // A plan's own schedule says whether an instalment was kept, which this list may not.
  if (instalment && (await read(run.ctx, planKind, { merchantId: run.merchant.id, id: instalment.planId }))) {
    const outcome = await checkPlan(run, instalment.planId);
    return typeof outcome === 'string' ? { unreachable: 1 } : { ...outcome, checked: 1 };
  }
  return { checked: 1, ...(await compareWithoutPayment(run, line)) };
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
  if (isAmendment && !isOfCharge) return flagUnknown(run, line, payment.id);
  if (attempt === undefined) return isAmendment ? adopt(run, record, line) : flagUnknown(run, line, payment.id);
  // A refund may bear its sale's reference. Several could, so they cannot be told apart and booked.
  if (line.kind === 'refund' && attempt.kind !== 'refund') return flagUnknown(run, line, payment.id);
  if (attempt.status === 'approved')
    return { sighted: attempt.reference, ...(await compareAmounts(run, payment, attempt, line)) };
  // Its sender may be about to record it.
  if (attempt.status === 'sent' || attempt.status === 'queued') return {};

  const result = await lookUpAttempt(ctx, merchant, payment, attempt);
  if (result.kind !== 'approved')
    return result.kind === 'inconclusive' ? { unreachable: 1 } : flagUnknown(run, line, payment.id);
  await recordResult(ctx, record, attempt.reference, result);
  return repaired(run, payment.id, line, attempt.status);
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
  if (recovered?.kind === 'captured') return repaired(run, recovered.paymentId, line, 'reversed');
  if (recovered) return recovered.kind === 'no_answer' ? { unreachable: 1 } : {};
  // A refund's only tie to its sale is the invoice tag.
  const digits = line.kind === 'refund' ? digitsOfInvoice(line.invoice ?? '') : undefined;
  const sale = await readPayment(run, digits && `pay_${digits}`);
  return sale ? adopt(run, sale, line) : flagUnknown(run, line);
}

/** Books a refund, capture or void that was made in the gateway's portal. */
async function adopt(run: Run, record: Stored<Payment>, line: Line): Promise<Compared> {
  const { kind, reference, amount } = line;
  const payment = record.state;
  if (payment.attempts.some((attempt) => kind === 'refund' && attempt.reference === reference))
    return { sighted: reference };
  if (kind === undefined || amount === undefined) return flagUnknown(run, line, payment.id);
  const fits =
    kind === 'refund' ? amount <= refundableOf(payment) : ['authorized', 'succeeded'].includes(statusOf(payment));
  // The review item comes first, since once the attempt is booked no later run would notice it.
  const flagged = fits ? {} : await flagUnknown(run, line, payment.id);
  const written = await update(run.ctx, paymentKind, record, (state, now) =>
    madeElsewhere(state, { kind, reference, amount }, now),
  );
  if (!written.changed) return flagUnknown(run, line, payment.id);
  return {
    ...flagged,
    ...(await repaired(run, payment.id, line, null)),
    sighted: written.state.attempts.at(-1)?.reference,
  };
}

async function repaired(
  { ctx, report }: Run,
  objectId: string,
  { kind, reference }: Line,
  ours: string | null,
): Promise<Compared> {
  const difference = { objectId, reference, field: kind ?? 'sale', ours, theirs: 'approved', repaired: true };
  return { repaired: Number(await noteDifference(ctx, report, difference)), sighted: reference };
}

function flagUnknown(run: Run, { kind, reference, amount }: Line, objectId?: string): Promise<Compared> {
  const what = `${kind ? nameOfKind(kind) : 'transaction'}${amount === undefined ? '' : ` of ${formatMoney(amount, run.merchant.currency)}`}`;
  return flag(run, {
    type: kind === 'refund' ? 'unmatched_refund' : 'unmatched_charge',
    objectId,
    reference,
    amount,
    summary: `The gateway lists a ${what} that Dues did not make or cannot place. Find its reference in the gateway's portal.`,
    difference: { field: kind ?? 'transaction', theirs: amount },
  });
}
