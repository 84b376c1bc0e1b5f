// Spreedly lets an environment read its transaction list 30 times a minute. Every function draws on this one count.
import * as z from 'zod';
import { digest } from '#lib/base/core/ids.js';
import { MINUTE } from '#lib/base/core/time.js';
import { type Kind, PLATFORM } from '#lib/base/records/kind.js';
import { upsert } from '#lib/base/records/store.js';
import type { Spreedly } from './connection.js';

/** Leaves some for the platform's own tools, and for clocks that differ. */
const READS_PER_MINUTE = 24;

const budgetSchema = z.object({ merchantId: z.string(), id: z.string(), readAt: z.array(z.number()) });

/** It belongs to the platform, because several merchants may share an environment. */
export const listBudgetKind: Kind<z.infer<typeof budgetSchema>> = {
  name: 'spreedly-list-budget',
  schema: budgetSchema,
};

export async function mayReadList({ ctx, settings }: Spreedly): Promise<boolean> {
  const ref = { merchantId: PLATFORM, id: digest(settings.environmentKey).slice(0, 24) };
  const { changed } = await upsert(ctx, listBudgetKind, ref, (budget, now) => {
    const recent = budget?.readAt.filter((at) => at > now - MINUTE) ?? [];
    return recent.length < READS_PER_MINUTE ? { state: { ...ref, readAt: [...recent, now] } } : undefined;
  });
  return changed;
}
