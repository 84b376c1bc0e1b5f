// Pages through the gateway's books, looking for what Dues lacks.

import { sportspayOf } from '#lib/accounts/merchants/gateways.js';
import { branch } from '#lib/base/core/context.js';
import { Books, type Hindrance } from '#lib/gateways/sportspay/books.js';
import { dayWithSale } from '#lib/payments/controls.js';
import { firstDay, lastDay } from './days.js';
import { flagCredentials, flagUnreadable } from './flag.js';
import { addCounts, type Counts, NOTHING, type Progress } from './record.js';
import { noteSightings } from './sightings.js';
import { compareTransaction } from './sportspay-compare.js';
import type { Compared, Line } from './sportspay-portal.js';
import { flagRepeats } from './sportspay-repeats.js';
import { hasTime, type Run, type StepResult } from './step.js';

const PAGES_PER_STEP = 20;
/** Ends the paging of a list that never ends. */
const TRANSACTIONS_MAX = 500_000;

/** Refunds go one at a time, oldest first, since each changes what is left for the next. */
async function comparePage(run: Run, page: Line[]): Promise<Counts> {
  const compare = async (line: Line): Promise<Compared & { line: Line }> => ({
    ...(await compareTransaction({ ...run, ctx: branch(run.ctx) }, line)),
    line,
  });
  const compared = await Promise.all(page.filter(({ kind }) => kind !== 'refund').map(compare));
  for (const refund of page.filter(({ kind }) => kind === 'refund').reverse()) compared.push(await compare(refund));
  const repeats = await flagRepeats(run, compared);
  const sightings = compared.flatMap(({ sighted = [], line }) => sighted.map((reference) => ({ ...line, reference })));
  await noteSightings(run.ctx, run.merchant.id, sightings);
  return addCounts(repeats, ...compared);
}

/** Counted as unreachable, the days stay open, and the next run takes them again. */
async function hindered(run: Run, hindrance: Hindrance, payments: Counts, skip: number): Promise<StepResult> {
  if (hindrance.kind === 'unreadable') await flagUnreadable(run, hindrance.cause);
  if (hindrance.kind === 'bad_credentials') await flagCredentials(run);
  const otherwise = { payments: addCounts(payments, { unreachable: 1 }), next: undefined };
  return {
    payments,
    next: { phase: 'theirs', skip },
    stalled: { otherwise, isHopeless: hindrance.kind !== 'unreachable' },
  };
}

export async function checkSportsPayBooks(
  run: Run,
  { skip: start }: Progress & { phase: 'theirs' },
): Promise<StepResult> {
  const { ctx, merchant, report } = run;
  if (merchant.sportspay === undefined) return { next: undefined };
  const line = sportspayOf(branch(ctx), merchant);
  const days = { from: firstDay(report), to: lastDay(report) };
  const books = new Books(line, days, () => dayWithSale(ctx, merchant.id, line.terminalId));
  let payments = NOTHING;
  let skip = start;
  for (let pages = 0; pages < PAGES_PER_STEP && hasTime(ctx); pages += 1) {
    const page =
      skip > TRANSACTIONS_MAX ? ({ kind: 'unreadable', cause: 'never ends' } as const) : await books.page(skip);
    if (page.kind !== 'page') return hindered(run, page, payments, skip);
    if (page.unreadable) await flagUnreadable(run, page.unreadable);
    payments = addCounts(payments, await comparePage(run, page.lines), { unreachable: page.unreadable ? 1 : 0 });
    if (page.next === undefined) return { payments, next: { phase: 'ours', amended: false } };
    skip = page.next;
  }
  return { payments, next: { phase: 'theirs', skip } };
}
