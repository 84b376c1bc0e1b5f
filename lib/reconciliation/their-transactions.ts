// Pages through the gateway's books, looking for what Dues lacks.
import { branch } from '../core/context.js';
import { listTransactions, QUERY_PAGE_SIZE } from '../gateways/sportspay/query.js';
import { sportspayOf } from '../merchants/gateways.js';
import { compareTransaction } from './compare.js';
import { firstDay, lastDay } from './days.js';
import { addCounts, NOTHING, type Progress } from './report.js';
import { noteSightings } from './sightings.js';
import { hasTime, type Run, type StepResult } from './step.js';

const PAGES_PER_STEP = 20;
/** Ends the paging of a gateway that ignores the offset, or the dates. */
const TRANSACTIONS_MAX = 500_000;

export async function checkTheirTransactions(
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
    const compared = await Promise.all(
      page.map((transaction) => compareTransaction({ ...run, ctx: branch(ctx) }, transaction)),
    );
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
