import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { type Kind, PLATFORM } from '#lib/base/records/kind.js';
import { listIds, type Page } from '#lib/base/records/list.js';
import { create } from '#lib/base/records/store.js';

const entrySchema = z.object({ merchantId: z.string(), id: z.string() });

/** A merchant's record lies under its own id, so the platform's list of them is made of these entries. */
export const directoryKind: Kind<z.infer<typeof entrySchema>> = {
  name: 'merchant-entry',
  schema: entrySchema,
  listOrder: ({ id }) => id,
};

export async function addToDirectory(ctx: Context, merchantId: string): Promise<void> {
  await create(ctx, directoryKind, { state: { merchantId: PLATFORM, id: merchantId } });
}

/** In alphabetical order. An id can belong to a merchant whose first `PUT` failed, and which does not exist. */
export function listMerchantIds(ctx: Context, paging: { limit: number; cursor?: string }): Promise<Page<string>> {
  return listIds(ctx, directoryKind, { merchantId: PLATFORM, oldestFirst: true, ...paging });
}
