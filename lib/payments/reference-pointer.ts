// From a reference that Dues did not choose, such as one of an adopted schedule, to its payment.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { create, read } from '#lib/base/records/store.js';

const stateSchema = z.object({ merchantId: z.string(), id: z.string(), paymentId: z.string() });

export const referencePointerKind: Kind<z.infer<typeof stateSchema>> = {
  name: 'reference-pointer',
  schema: stateSchema,
};

export async function pointToPayment(ctx: Context, reference: string, { merchantId, id }: Ref): Promise<void> {
  await create(ctx, referencePointerKind, { state: { merchantId, id: reference, paymentId: id } });
}

export async function paymentIdByReference(
  ctx: Context,
  merchantId: string,
  reference: string,
): Promise<string | undefined> {
  return (await read(ctx, referencePointerKind, { merchantId, id: reference }))?.state.paymentId;
}
