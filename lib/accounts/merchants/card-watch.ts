import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { DAY } from '#lib/base/core/time.js';
import type { Kind } from '#lib/base/records/kind.js';
import { upsert } from '#lib/base/records/store.js';

const watchSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  dueAt: z.number().optional(),
  /** The last event that was read, and in which environment. */
  position: z.object({ account: z.string(), after: z.string() }).optional(),
});

/** One for each merchant that takes card updates. It reads Spreedly's events daily, for callbacks that never came. */
export const cardWatchKind: Kind<z.infer<typeof watchSchema>> = {
  name: 'card-watch',
  schema: watchSchema,
  dueAt: ({ dueAt }) => dueAt,
};

export async function startCardWatch(ctx: Context, merchantId: string): Promise<void> {
  const ref = { merchantId, id: merchantId };
  await upsert(ctx, cardWatchKind, ref, (watch, now) =>
    watch?.dueAt === undefined ? { state: { ...watch, ...ref, dueAt: now + DAY } } : undefined,
  );
}
