// Reads Spreedly's list on from where the last run stopped, looking for what Dues lacks.

import * as z from 'zod';
import { spreedlyOf } from '#lib/accounts/merchants/gateways.js';
import { branch } from '#lib/base/core/context.js';
import { DAY } from '#lib/base/core/time.js';
import { dayStart } from '#lib/base/records/day-order.js';
import type { Kind } from '#lib/base/records/kind.js';
import { create, read, upsert } from '#lib/base/records/store.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { readBooks } from '#lib/gateways/spreedly/books.js';
import { startOfPayments } from './days.js';
import { addCounts, NOTHING, type Progress } from './record.js';
import { compareEntry } from './spreedly-compare.js';
import { hasTime, type Run, type StepResult } from './step.js';

const PAGES_PER_STEP = 3;
/** How far the first run looks back. An environment can hold years that are none of Dues's business. */
const FIRST_LOOK_MS = 2 * DAY;

const positionSchema = z.object({
  merchantId: z.string(),
  /** The environment's key. */
  id: z.string(),
  since: z.number(),
  after: z.string().optional(),
});

export const booksPositionKind: Kind<z.infer<typeof positionSchema>> = {
  name: 'spreedly-position',
  schema: positionSchema,
};

export async function checkSpreedlyBooks(run: Run, progress: Progress & { phase: 'spreedly' }): Promise<StepResult> {
  const { ctx, merchant } = run;
  const onward = startOfPayments(run);
  if (merchant.spreedly === undefined) return { next: onward };
  const ref = { merchantId: merchant.id, id: merchant.spreedly.environmentKey };
  const known = (await read(ctx, booksPositionKind, ref))?.state;
  const { from } = run.report;
  const usual = known?.since ?? Math.max(merchant.createdAt, ctx.now() - FIRST_LOOK_MS);
  const since = from === undefined ? usual : dayStart(GATEWAY_TIME_ZONE, from);
  let after = progress.after ?? (from === undefined ? known?.after : undefined);
  let payments = NOTHING;
  const stalled = async (): Promise<StepResult> => {
    // The next run begins at the same place, even if this is the first and the outage lasts for days.
    if (known === undefined) await create(ctx, booksPositionKind, { state: { ...ref, since: usual } });
    const otherwise = { payments: addCounts(payments, { unreachable: 1 }), next: onward };
    return { payments, next: { phase: 'spreedly', after }, stalled: { otherwise, isHopeless: false } };
  };

  for (let pages = 0; pages < PAGES_PER_STEP && hasTime(ctx); pages += 1) {
    const page = await readBooks(spreedlyOf(branch(ctx), merchant), after, since);
    if (page === undefined) return stalled();
    const compared = [];
    for (const entry of page.entries) compared.push(await compareEntry({ ...run, ctx: branch(ctx) }, entry));
    if (compared.some(({ unreachable }) => unreachable)) return stalled();
    payments = addCounts(payments, ...compared);
    // Comparing again leaves the usual place as it is, since it may have begun after that.
    if (from === undefined)
      await upsert(ctx, booksPositionKind, ref, (position) =>
        position && page.settled === undefined ? undefined : { state: { ...ref, since, after: page.settled } },
      );
    if (page.next === undefined) return { payments, next: onward };
    after = page.next;
  }
  return { payments, next: { phase: 'spreedly', after } };
}
