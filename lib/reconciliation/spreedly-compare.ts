// What one entry of Spreedly's books means for ours.

import { formatMoney } from '../core/money.js';
import { type Entry, referencesAbove } from '../gateways/spreedly/books.js';
import { spreedlyOf } from '../merchants/gateways.js';
import { madeElsewhere } from '../payments/elsewhere.js';
import { attemptOf } from '../payments/outcomes.js';
import { paymentKind } from '../payments/record.js';
import { lookUpAttempt, recordResult } from '../payments/send.js';
import { type Attempt, chargeOf, type Payment, paymentIdOf, refundableOf, statusOf } from '../payments/state.js';
import { read, update } from '../records/store.js';
import type { Stored } from '../records/stored.js';
import type { ReviewType } from '../reviews/types.js';
import { noteDifference } from './differences.js';
import { flag } from './flag.js';
import type { Counts } from './report.js';
import type { Run } from './step.js';

type Compared = Promise<Partial<Counts>>;

async function paymentOf({ ctx, merchant }: Run, reference: string | undefined): Promise<Stored<Payment> | undefined> {
  const id = reference && paymentIdOf(reference);
  return id ? read(ctx, paymentKind, { merchantId: merchant.id, id }) : undefined;
}

function describe({ merchant }: Run, { kind, amount, currency = merchant.currency }: Entry): string {
  return amount === undefined || !/^[A-Z]{3}$/.test(currency) ? kind : `${kind} of ${formatMoney(amount, currency)}`;
}

function flagEntry(run: Run, entry: Entry, type: ReviewType, summary: string, objectId?: string): Compared {
  const { kind, amount, transactionId: reference } = entry;
  return flag(run, { type, summary, objectId, reference, amount, difference: { field: kind, theirs: amount } });
}

function flagUnknown(run: Run, entry: Entry, objectId?: string): Compared {
  const summary = `Spreedly lists a ${describe(run, entry)} that Dues did not make or cannot place. Find its token in Spreedly's dashboard.`;
  return flagEntry(run, entry, entry.kind === 'refund' ? 'unmatched_refund' : 'unmatched_charge', summary, objectId);
}

async function repaired({ ctx, report }: Run, objectId: string, entry: Entry, ours: string | null): Compared {
  const difference = {
    objectId,
    reference: entry.transactionId,
    field: entry.kind,
    ours,
    theirs: 'approved',
    repaired: true,
  };
  return { repaired: Number(await noteDifference(ctx, report, difference)) };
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
    return repaired(run, record.state.id, entry, attempt.status);
  }
  // A second success in a Recover chain already has its review item.
  const isTold = attempt.tries?.some((tried) => tried.transactionId === transactionId && tried.status === 'succeeded');
  if (isTold || (attempt.transactionId ?? transactionId) === transactionId) return {};
  const summary = `Spreedly lists a ${describe(run, entry)} twice. The payment counts only the transaction that it names. Reverse this other one at the gateway.`;
  return flagEntry(run, entry, 'double_charge', summary, record.state.id);
}

/** Books a refund, capture or void that was made past Dues, on the transaction that the payment counts. */
async function adopt(run: Run, record: Stored<Payment>, entry: Entry): Compared {
  const { kind, transactionId, parentId, amount = chargeOf(record.state).amount } = entry;
  const payment = record.state;
  if (payment.attempts.some((attempt) => attempt.transactionId === transactionId)) return {};
  // Reversing the spare one of a double charge gives back nothing that the payment counts.
  if (!payment.attempts.some((attempt) => attempt.transactionId === parentId)) return {};
  const statuses = kind === 'capture' ? ['authorized'] : ['authorized', 'succeeded'];
  const fits = kind === 'refund' ? amount <= refundableOf(payment) : statuses.includes(statusOf(payment));
  const flagged = fits ? {} : await flagUnknown(run, entry, payment.id);
  const made = { kind, amount, transactionId, reference: transactionId };
  const { changed } = await update(run.ctx, paymentKind, record, (state, now) => madeElsewhere(state, made, now));
  return changed
    ? { ...flagged, ...(await repaired(run, payment.id, entry, null)) }
    : flagUnknown(run, entry, payment.id);
}

export async function compareEntry(run: Run, entry: Entry): Compared {
  const { reference = '', parentId, isOnOwnGateway } = entry;
  const own = await paymentOf(run, reference);
  const attempt = own && attemptOf(own.state, reference);
  if (own && attempt) return { checked: 1, ...(await compareWithAttempt(run, own, attempt, entry)) };
  // Dues made it, for another merchant of the same environment.
  if (own === undefined && paymentIdOf(reference) !== undefined) return {};

  const above = parentId === undefined ? [] : await referencesAbove(spreedlyOf(run.ctx, run.merchant), entry);
  if (above === undefined) return { unreachable: 1 };
  const parentReference = above.find((candidate) => paymentIdOf(candidate) !== undefined);
  const parent = await paymentOf(run, parentReference);
  if (parent) return { checked: 1, ...(await adopt(run, parent, entry)) };
  return isOnOwnGateway && parentReference === undefined ? { checked: 1, ...(await flagUnknown(run, entry)) } : {};
}
