// A chargeback stops a card until a person says otherwise. Each disputed payment holds the card by itself.
import type { Context } from '#lib/base/core/context.js';
import type { Ref } from '#lib/base/records/kind.js';
import { read, update, upsert } from '#lib/base/records/store.js';
import { cleanStanding, sharedCardKind } from './record.js';

/** Safe to repeat. */
export async function stopCard(ctx: Context, ref: Ref, paymentId: string): Promise<void> {
  await upsert(ctx, sharedCardKind, ref, (standing = cleanStanding(ref), now) => {
    const { disputes = [] } = standing;
    if (disputes.some((one) => one.paymentId === paymentId)) return undefined;
    return { state: { ...standing, disputes: [...disputes, { paymentId, at: now }], alert: { dueAt: now } } };
  });
}

/** Safe to repeat. */
export async function releaseCard(ctx: Context, ref: Ref, paymentId: string): Promise<void> {
  const record = await read(ctx, sharedCardKind, ref);
  if (record === undefined) return;
  await update(ctx, sharedCardKind, record, ({ disputes = [], ...standing }, now) => {
    const others = disputes.filter((one) => one.paymentId !== paymentId);
    if (others.length === disputes.length) return undefined;
    return { state: { ...standing, disputes: others.length > 0 ? others : undefined, alert: { dueAt: now } } };
  });
}
