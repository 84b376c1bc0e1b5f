// Pages through the gateway's books, looking for what Dues lacks.

import { sportspayOf } from '#lib/accounts/merchants/gateways.js';
import { branch } from '#lib/base/core/context.js';
import { listTransactions, QUERY_PAGE_SIZE, type Transaction } from '#lib/gateways/sportspay/query.js';
import { firstDay, lastDay } from './days.js';
import { addCounts, NOTHING, type Progress } from './record.js';
import { noteSightings } from './sightings.js';
import { compareTransaction } from './sportspay-compare.js';
import type { Compared } from './sportspay-portal.js';
import { hasTime, type Run, type StepResult } from './step.js';

const PAGES_PER_STEP = 20;
/** Ends the paging of a gateway that ignores the offset, or the dates. */
const TRANSACTIONS_MAX = 500_000;

/** Refunds go one at a time, oldest first, since each changes what is left for the next. */
async function comparePage(run: Run, page: Transaction[]): Promise<Compared[]> {
  const compare = (transaction: Transaction): Promise<Compared> =>
    compareTransaction({ ...run, ctx: branch(run.ctx) }, transaction);
  const compared = await Promise.all(page.filter(({ kind }) => kind !== 'refund').map(compare));
  for (const refund of page.filter(({ kind }) => kind === 'refund').reverse()) compared.push(await compare(refund));
  return compared;
}

export async function checkSportsPayBooks(
  run: Run,
  { skip: start }: Progress & { phase: 'theirs' },
): Promise<StepResult> {
  const { ctx, merchant, report } = run;
  if (merchant.sportspay === undefined) return { next: undefined };
  let payments = NOTHING;
  let skip = start;
  let previous = '';
  for (let pages = 0; pages < PAGES_PER_STEP && hasTime(ctx); pages += 1) {
    const page = await listTransactions(
      sportspayOf(branch(ctx), merchant),
      { from: firstDay(report), to: lastDay(report) },
      skip,
    );
    const isStuck = JSON.stringify(page) === previous || skip > TRANSACTIONS_MAX;
    if (typeof page === 'string' || isStuck) {
      // The next run takes these days again.
      const otherwise = { payments: addCounts(payments, { unreachable: 1 }), next: undefined };
      return {
        payments,
        next: { phase: 'theirs', skip },
        stalled: { otherwise, isHopeless: page !== 'unreachable' },
      };
    }
    const compared = await comparePage(run, page);
    await noteSightings(
      ctx,
      merchant.id,
      compared.flatMap(({ sighted }) => sighted ?? []),
    );
    payments = addCounts(payments, ...compared);
    if (page.length < QUERY_PAGE_SIZE) return { payments, next: { phase: 'ours', amended: false } };
    previous = JSON.stringify(page);
    skip += page.length;
  }
  return { payments, next: { phase: 'theirs', skip } };
}
