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

/** Only while Dues is on hold. At other times such a reference is another merchant's, or another deployment's. */
export async function noteLost(ctx: Context, merchantId: string, lost: Lost): Promise<void> {
  if (paymentIdOf(lost.reference) === undefined || !isHolding(await latestRestore(ctx))) return;
  await ctx.table.writeMany({ put: [{ ...lostSchema.parse(lost), ...keyOf(merchantId, lost.reference), format: 1 }] });
}

/** The charges of these payments, in their order. */
export async function lostCharges(ctx: Context, merchantId: string, paymentIds: string[]): Promise<Lost[]> {
  const items = await ctx.table.getMany(paymentIds.map((id) => keyOf(merchantId, referenceFor(id, 0))));
  return items.map((item) => lostSchema.parse(item));
}

export async function listLost(ctx: Context, merchantId: string, limit: number, after?: string): Promise<Lost[]> {
  const { pk } = keyOf(merchantId, '');
  const { items } = await ctx.table.query({
    partition: pk,
    limit,
    after: after === undefined ? undefined : { pk, sk: after },
  });
  return items.map((item) => lostSchema.parse(item));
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
