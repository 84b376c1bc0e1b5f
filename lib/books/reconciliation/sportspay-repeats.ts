// One attempt accounts for one line. A second line under its reference is money that moved twice.

import { sportspayOf } from '#lib/accounts/merchants/gateways.js';
import { dateIn, daysBetween } from '#lib/base/core/calendar.js';
import { branch } from '#lib/base/core/context.js';
import { formatMoney } from '#lib/base/core/money.js';
import { DAY } from '#lib/base/core/time.js';
import { read } from '#lib/base/records/store.js';
import { nameOfKind } from '#lib/gateways/gateway.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import { recordsUnder } from '#lib/gateways/sportspay/query.js';
import type { Transaction } from '#lib/gateways/sportspay/transaction.js';
import type { Payment } from '#lib/payments/state.js';
import { planKind } from '#lib/plans/record.js';
import { instalmentWithReference } from '#lib/plans/sportspay/references.js';
import { wasReversed } from '#lib/plans/sportspay/reversals.js';
import type { Instalment } from '#lib/plans/state.js';
import { flag } from './flag.js';
import { addCounts, type Counts } from './record.js';
import { marksSighted } from './sightings.js';
import type { Compared, Line } from './sportspay-portal.js';
import type { Run } from './step.js';

const SEARCHED_BACK_MS = 30 * DAY;

type Matched = Required<Pick<Compared, 'matched'>> & { line: Line };

async function instalmentOf(
  { ctx }: Run,
  { merchantId, planId }: Payment,
  reference: string,
): Promise<Instalment | undefined> {
  const plan = planId === undefined ? undefined : await read(ctx, planKind, { merchantId, id: planId });
  return plan && instalmentWithReference(plan.state, reference);
}

export const isListedReversal = ({ ctx }: Run, instalment: Instalment | undefined, line: Transaction): boolean =>
  instalment !== undefined && ctx.config.sportspayDialect.listsReversed !== false && wasReversed(instalment, line);

/** A line can also be met twice because the list moved between two pages, so the reference is asked for by itself. */
async function confirm(
  run: Run,
  { line, matched: { payment, attempt } }: Matched,
  others: Line[],
): Promise<Partial<Counts>> {
  const { reference, kind } = line;
  const instalment = kind === 'refund' ? undefined : await instalmentOf(run, payment, reference);
  const mayBeKept = (one: Transaction): boolean => one.kind === kind && !isListedReversal(run, instalment, one);
  const seen = [line, ...others].filter(mayBeKept).length;
  const sought = { reference, invoice: line.invoice, since: payment.createdAt - SEARCHED_BACK_MS };
  const records = await recordsUnder(sportspayOf(branch(run.ctx), run.merchant), sought);
  if (typeof records === 'string' && seen < 2) return { unreachable: 1 };
  const count = Math.max(seen, typeof records === 'string' ? 0 : records.filter(mayBeKept).length);
  if (count < 2) return {};
  const { amount } = attempt;
  const caveat =
    payment.planId === undefined ? '' : ' One may be an approval on the payment page that was then reversed.';
  return flag(run, {
    type: 'double_charge',
    objectId: payment.id,
    reference,
    amount,
    summary: `The gateway lists a ${nameOfKind(kind)} of ${formatMoney(amount, payment.currency)} ${count} times under one reference, and Dues counts one.${caveat} Check the gateway's portal, and reverse the rest there.`,
    difference: { field: 'count', ours: 1, theirs: count },
  });
}

/** Call it before this page's sightings are noted. */
export async function flagRepeats(run: Run, compared: (Compared & { line: Line })[]): Promise<Counts> {
  const byAttempt = new Map<string, Matched[]>();
  for (const { matched, line } of compared) {
    if (matched === undefined || line.kind === 'void') continue;
    const { reference } = matched.attempt;
    byAttempt.set(reference, [...(byAttempt.get(reference) ?? []), { matched, line }]);
  }
  const earlier = await marksSighted(run.ctx, run.merchant.id, [...byAttempt.keys()]);
  const counts: Partial<Counts>[] = [];
  for (const [reference, [first, ...others]] of byAttempt) {
    if (first === undefined) continue;
    const { line, matched } = first;
    // A sighting is not kept for long, so a line that is much later than its attempt is a suspect too.
    const isLate = daysBetween(dateIn(GATEWAY_TIME_ZONE, matched.attempt.createdAt), line.date ?? '') > 1;
    if (others.length > 0 || isLate || (earlier.get(reference) ?? line.mark) !== line.mark)
      counts.push(
        await confirm(
          run,
          first,
          others.map(({ line }) => line),
        ),
      );
  }
  return addCounts(...counts);
}
