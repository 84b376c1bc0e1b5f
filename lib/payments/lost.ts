// What Dues sent between a backup and its restore. The gateway has it under a reference of ours, and the table does not.
import * as z from 'zod';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { providerSchema } from '#lib/base/core/fields.js';
import { wrongState } from '#lib/base/core/problem.js';
import { onHold } from '#lib/base/records/hold.js';
import { type Part, readPart } from '#lib/base/records/part.js';
import { isHolding, latestRestore } from '#lib/base/records/restore.js';
import type { Key } from '#lib/base/records/table.js';
import { OPERATION_KINDS } from '#lib/gateways/gateway.js';
import { paymentIdOf, referenceFor } from './state.js';

const lostSchema = z.object({
  provider: providerSchema,
  reference: z.string(),
  kind: z.enum(OPERATION_KINDS).optional(),
  amount: z.int().optional(),
  currency: z.string().optional(),
  transactionId: z.string().optional(),
  at: z.number().optional(),
});
export type Lost = z.infer<typeof lostSchema>;

const keyOf = (merchantId: string, reference: string): Key => ({ pk: `lost#${merchantId}`, sk: reference });

export type Likeness = Pick<Lost, 'kind' | 'amount'> & { last4?: string };

function likenessKeyOf(merchantId: string, { kind, amount, last4 = '' }: Likeness): Key | undefined {
  const isCharge = (kind === 'sale' || kind === 'authorize') && amount !== undefined;
  return isCharge ? { pk: `lost-like#${merchantId}`, sk: `${amount}~${last4}` } : undefined;
}

/**
 * Says whether it was lost, which it can be only while Dues is on hold. At other times such a reference is another
 * merchant's, or another deployment's.
 */
export async function noteLost(ctx: Context, merchantId: string, line: Lost & Likeness): Promise<boolean> {
  const paymentId = paymentIdOf(line.reference);
  if (paymentId === undefined || !isHolding(await latestRestore(ctx))) return false;
  const lost = { ...lostSchema.parse(line), format: 1 };
  // A checkout's reference ends at random, so it is filed as the first attempt of its payment.
  const filedAs = line.reference.startsWith('C') ? referenceFor(paymentId, 0) : line.reference;
  const keys = [keyOf(merchantId, filedAs), likenessKeyOf(merchantId, line) ?? []].flat();
  await ctx.table.writeMany({ put: keys.map((key) => ({ ...lost, ...key })) });
  return true;
}

/** What the gateway calls a lost charge of this amount on this card, other than this payment's own. */
export async function lostChargeLike(
  ctx: Context,
  merchantId: string,
  line: Likeness,
  paymentId: string,
): Promise<string | undefined> {
  const key = likenessKeyOf(merchantId, line);
  const [item] = key ? await ctx.table.getMany([key]) : [];
  const lost = item && lostSchema.parse(item);
  return lost && paymentIdOf(lost.reference) !== paymentId ? (lost.transactionId ?? lost.reference) : undefined;
}

/** The charges of these payments, in their order. */
export async function lostCharges(ctx: Context, merchantId: string, paymentIds: string[]): Promise<Lost[]> {
  const items = await ctx.table.getMany(paymentIds.map((id) => keyOf(merchantId, referenceFor(id, 0))));
  return items.map((item) => lostSchema.parse(item));
}

/** Each has the cursor of what follows it. */
export async function listLost(
  ctx: Context,
  merchantId: string,
  limit: number,
  after?: string,
): Promise<(Lost & { cursor: string })[]> {
  const { pk } = keyOf(merchantId, '');
  const { items } = await ctx.table.query({
    partition: pk,
    limit,
    after: after === undefined ? undefined : { pk, sk: after },
  });
  return items.map((item) => ({ ...lostSchema.parse(item), cursor: item.sk }));
}

/** A merchant's check after a restore has the restore's id. Once it has finished, all that was lost has been noted. */
export const restoreCheckPart = {
  kindName: 'restore-check',
  schema: z.object({ finishedAt: z.number().optional() }),
} satisfies Part<unknown>;

/**
 * A restore forgets Idempotency-Keys, but a repeated one gives the same id, and so the same reference. A plan that was
 * made again in that way gets its charge back; any other repeat is refused.
 */
export async function lostChargeOf(
  ctx: Context,
  merchant: Merchant,
  draft: { id: string; planId?: string },
  amount: number,
): Promise<Lost | undefined> {
  const restore = await latestRestore(ctx);
  if (restore === undefined) return undefined;
  if (isHolding(restore) && draft.planId !== undefined) throw onHold();
  if (merchant.createdAt >= restore.noticedAt) return undefined;
  if (isHolding(restore)) {
    const check = await readPart(ctx, restoreCheckPart, { merchantId: merchant.id, id: restore.id });
    if (check?.finishedAt === undefined) throw onHold();
  }
  const [lost] = await lostCharges(ctx, merchant.id, [draft.id]);
  if (lost === undefined || (draft.planId !== undefined && lost.amount === amount)) return lost;
  const detail = `This request was carried out before the table was restored, and the gateway has it as ${lost.transactionId ?? lost.reference}. Do not charge again. See its review item.`;
  throw wrongState(detail, 'charged_before_restore');
}
