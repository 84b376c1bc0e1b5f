import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { byCreation, type Kind, type Ref } from '#lib/base/records/kind.js';
import { create } from '#lib/base/records/store.js';

const entrySchema = z.object({ merchantId: z.string(), id: z.string(), createdAt: z.number() });

/** Lists the payments that a backup gateway approved, under their own ids. The payment itself says how much. */
export const recoveryKind: Kind<z.infer<typeof entrySchema>> = {
  name: 'recovery',
  schema: entrySchema,
  listOrder: byCreation,
};

export async function noteRecovery(
  ctx: Context,
  { merchantId, id, createdAt }: Ref & { createdAt: number },
): Promise<void> {
  await create(ctx, recoveryKind, { state: { merchantId, id, createdAt } });
}
