// Corrections to a payment, the same for every gateway.

import { read, update } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { madeElsewhere } from '#lib/payments/elsewhere.js';
import { paymentKind } from '#lib/payments/record.js';
import { type Attempt, type Payment, refundableOf, statusOf } from '#lib/payments/state.js';
import { noteDifference } from './differences.js';
import type { Counts } from './record.js';
import type { Run } from './step.js';

type Made = Parameters<typeof madeElsewhere>[1];

export async function readPayment(
  { ctx, merchant }: Run,
  id: string | undefined,
): Promise<Stored<Payment> | undefined> {
  return id === undefined ? undefined : read(ctx, paymentKind, { merchantId: merchant.id, id });
}

export async function noteRepair(
  { ctx, report }: Run,
  objectId: string,
  { kind = 'sale', reference }: { kind?: Attempt['kind']; reference: string },
  ours: string | null,
): Promise<Partial<Counts>> {
  const difference = { objectId, reference, field: kind, ours, theirs: 'approved', repaired: true };
  return { repaired: Number(await noteDifference(ctx, report, difference)) };
}

function bookingOf({ attempts }: Payment, made: Made): Attempt | undefined {
  return attempts.find(({ kind, status, reference, transactionId }) =>
    made.kind === 'refund'
      ? reference === made.reference
      : kind === made.kind && status === 'approved' && transactionId === made.transactionId,
  );
}

function fits(payment: Payment, { kind, amount }: Made): boolean {
  if (kind === 'refund') return amount <= refundableOf(payment);
  return statusOf(payment) === 'authorized' || (kind === 'void' && statusOf(payment) === 'succeeded');
}

/**
 * Books a refund, capture or void that was made past Dues, once. `flag` puts one that does not fit the payment before a
 * person. `booking` is the attempt that stands for it.
 */
export async function book(
  run: Run,
  record: Stored<Payment>,
  made: Made,
  flag: () => Promise<Partial<Counts>>,
): Promise<{ counts: Partial<Counts>; booking?: Attempt }> {
  const earlier = bookingOf(record.state, made);
  if (earlier) return { counts: {}, booking: earlier };
  // The review item comes first, since once the attempt is booked no later run would notice it.
  const flagged = fits(record.state, made) ? undefined : await flag();
  const { state } = await update(run.ctx, paymentKind, record, (payment, now) => madeElsewhere(payment, made, now));
  const booking = bookingOf(state, made);
  if (booking === undefined) return { counts: flagged ?? (await flag()) };
  return { counts: { ...flagged, ...(await noteRepair(run, state.id, made, null)) }, booking };
}
