// Each difference is an item of its own, so a report has room for any number of them.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { deriveId } from '#lib/base/core/ids.js';
import { byCreation, type Kind, type Ref } from '#lib/base/records/kind.js';
import { create } from '#lib/base/records/store.js';

const valueSchema = z.union([z.string(), z.number()]).nullable();

export const differenceSchema = z
  .object({
    objectId: z.string().nullable().describe('The plan or payment, if Dues has one.'),
    instalmentId: z.string().nullable(),
    reference: z.string().nullable(),
    field: z.string(),
    ours: valueSchema,
    theirs: valueSchema,
    repaired: z.boolean().describe('If not, there is a review item.'),
  })
  .meta({ id: 'Difference' });
export type Difference = z.infer<typeof differenceSchema>;

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  reportId: z.string(),
  createdAt: z.number(),
  difference: differenceSchema,
});

export const differenceKind: Kind<z.infer<typeof stateSchema>> = {
  name: 'difference',
  schema: stateSchema,
  group: (state) => ({ name: state.reportId, order: byCreation(state) }),
};

/** False if this report already has it. */
export async function noteDifference(
  ctx: Context,
  { merchantId, id: reportId }: Ref,
  found: Partial<Difference> & Pick<Difference, 'field' | 'repaired'>,
): Promise<boolean> {
  const { objectId = null, instalmentId = null, reference = null, field, ours = null, theirs = null, repaired } = found;
  const difference = { objectId, instalmentId, reference, field, ours, theirs, repaired };
  const id = deriveId('dif', reportId, JSON.stringify(difference));
  return (await create(ctx, differenceKind, { state: { merchantId, id, reportId, createdAt: ctx.now(), difference } }))
    .changed;
}
