// What one entry of Spreedly's books means for ours.

import { spreedlyOf } from '#lib/accounts/merchants/gateways.js';
import { formatMoney } from '#lib/base/core/money.js';
import type { Stored } from '#lib/base/records/stored.js';
import { type Entry, referencesAbove } from '#lib/gateways/spreedly/books.js';
import { lookUpAttempt } from '#lib/payments/look-up.js';
import { noteLost } from '#lib/payments/lost.js';
import { isOpenTry } from '#lib/payments/next-attempt.js';
import { attemptOf } from '#lib/payments/outcomes.js';
import { recordResult } from '#lib/payments/record-result.js';
import { type Attempt, chargeOf, type Payment, paymentIdOf } from '#lib/payments/state.js';
import { closeReview, findReview, type ReviewKey } from '#lib/reviews/steps.js';
import type { ReviewType } from '#lib/reviews/types.js';
import { flagLookAlike } from '../restores/look-alikes.js';
import { flag } from './flag.js';
import type { Counts } from './record.js';
import { book, noteRepair, readPayment } from './repair.js';
import type { Run } from './step.js';

type Compared = Promise<Partial<Counts>>;

const paymentOf = (run: Run, reference = ''): Promise<Stored<Payment> | undefined> =>
  readPayment(run, paymentIdOf(reference));

function describe({ merchant }: Run, { kind, amount, currency = merchant.currency }: Entry): string {
  return amount === undefined ? kind : `${kind} of ${formatMoney(amount, currency)}`;
}

function flagEntry(
  run: Run,
  entry: Entry,
  item: { type: ReviewType; summary: string; objectId?: string; subject?: string },
): Compared {
  const { kind, amount, currency, transactionId: reference } = entry;
  return flag(run, {
    ...item,
    reference,
    amount,
    currency,
    difference: { field: kind, theirs: amount },
  });
}

function flagUnmatched(run: Run, entry: Entry, objectId?: string): Compared {
  const summary = `Spreedly lists a ${describe(run, entry)} that Dues did not make or cannot place. Find its token in Spreedly's dashboard.`;
  return flagEntry(run, entry, {
    type: entry.kind === 'refund' ? 'unmatched_refund' : 'unmatched_charge',
    summary,
    objectId,
  });
}

async function compareWithAttempt(run: Run, record: Stored<Payment>, attempt: Attempt, entry: Entry): Compared {
  const { transactionId } = entry;
  // Its sender may be about to record it.
  if (attempt.status === 'sent' || attempt.status === 'queued') return {};
  if (attempt.status !== 'approved') {
    const result = await lookUpAttempt(run.ctx, run.merchant, record.state, {
      ...attempt,
      transactionId,
      tries: undefined,
    });
    if (result.kind !== 'approved') return { unreachable: 1 };
    await recordResult(run.ctx, record, attempt.reference, result);
    return noteRepair(run, record.state.id, { kind: entry.kind, reference: transactionId }, attempt.status);
  }
  const isCounted = (attempt.transactionId ?? transactionId) === transactionId;
  return isCounted ? flagLookAlike(run, record.state, entry) : flagDouble(run, record.state, attempt, entry);
}

/** A look-up can find the same two transactions, so the first spare one goes under the attempt's own item. */
async function flagDouble(run: Run, { merchantId, id: objectId }: Payment, attempt: Attempt, entry: Entry): Compared {
  const { transactionId, kind } = entry;
  const keyOf = (type: ReviewType, subject = attempt.reference): ReviewKey => ({ merchantId, type, subject });
  const [first, own] = await Promise.all([
    findReview(run.ctx, keyOf('double_charge')),
    findReview(run.ctx, keyOf('double_charge', `${transactionId} ${kind}`)),
  ]);
  if (first?.state.summary.includes(transactionId)) return {};
  const isFirst = own === undefined && (first?.state.reference ?? transactionId) === transactionId;
  const summary = `Spreedly lists a ${describe(run, entry)} twice. The payment counts only the transaction that it names. Reverse this other one at the gateway.`;
  const counts = await flagEntry(run, entry, {
    type: 'double_charge',
    summary,
    objectId,
    subject: isFirst ? attempt.reference : undefined,
  });
  const undecided = attempt.tries?.filter(isOpenTry) ?? [];
  if (undecided.length === 1 && undecided[0]?.transactionId === transactionId)
    await closeReview(run.ctx, keyOf('possible_double_charge'), 'It did go through, and has an item of its own.');
  return counts;
}

/** Books a refund, capture or void that was made past Dues, on the transaction that the payment counts. */
async function adopt(run: Run, record: Stored<Payment>, entry: Entry): Compared {
  const { kind, transactionId, parentId, amount = chargeOf(record.state).amount } = entry;
  const payment = record.state;
  if (payment.attempts.some((attempt) => attempt.transactionId === transactionId)) return {};
  // Reversing the spare one of a double charge gives back nothing that the payment counts. A charge that a person
  // decided names no transaction, so any may be its own.
  const isCounted = ({ transactionId: own, status, kind: ownKind }: Attempt): boolean =>
    own === undefined ? status === 'approved' && ownKind !== 'refund' : own === parentId;
  if (!payment.attempts.some(isCounted)) return {};
  const made = { kind, amount, transactionId, reference: transactionId };
  return (await book(run, record, made, () => flagUnmatched(run, entry, payment.id))).counts;
}

export async function compareEntry(run: Run, entry: Entry): Compared {
  const { reference = '', parentId, isOnOwnGateway } = entry;
  const own = await paymentOf(run, reference);
  const attempt = own && attemptOf(own.state, reference);
  if (own && attempt) return { checked: 1, ...(await compareWithAttempt(run, own, attempt, entry)) };
  // Dues made it: for another merchant of the same environment, or after the backup that it now runs on.
  if (own === undefined && paymentIdOf(reference) !== undefined) {
    if (isOnOwnGateway) await noteLost(run.ctx, run.merchant.id, { ...entry, provider: 'spreedly', reference });
    return {};
  }

  const above = parentId === undefined ? [] : await referencesAbove(spreedlyOf(run.ctx, run.merchant), entry);
  if (above === undefined) return { unreachable: 1 };
  const parentReference = above.find((candidate) => paymentIdOf(candidate) !== undefined);
  const parent = await paymentOf(run, parentReference);
  if (parent) return { checked: 1, ...(await adopt(run, parent, entry)) };
  return isOnOwnGateway && parentReference === undefined ? { checked: 1, ...(await flagUnmatched(run, entry)) } : {};
}
