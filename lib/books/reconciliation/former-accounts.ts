// After its own accounts, a run reads the books of those that the merchant has left: staff can still refund there.
import { onAccount } from '#lib/accounts/merchants/former-accounts.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { addDays } from '#lib/base/core/calendar.js';
import { DAY } from '#lib/base/core/time.js';
import { DAYS_BACK_MAX } from './days.js';
import type { Report } from './record.js';
import type { Run } from './step.js';

/** A former account keeps no place of its own, so its days overlap in case one run could not read it. */
const OVERLAP_DAYS = 2;

/** The run as its next step must see it. */
export function runOn(run: Run): Run {
  const { merchant, report } = run;
  const former = report.work?.former;
  if (former === undefined) return run;
  const owner: Merchant = onAccount({ ...merchant, sportspay: undefined, spreedly: undefined }, former);
  return { ...run, merchant: owner, report: { ...report, paymentsThrough: former.paymentsThrough } };
}

/** Takes a report that has just finished with one account on to the next former one, if there is any. */
export function withNextAccount(before: Report, after: Report, { formerAccounts = [] }: Merchant, now: number): Report {
  const current = before.work?.former;
  // Only the gateway's side is read: what Dues holds was checked while the account was in use.
  const isOver = after.work === undefined || (current !== undefined && after.work.progress.phase === 'ours');
  if (!isOver) return { ...after, work: after.work && { ...after.work, former: current } };
  const done = formerAccounts.findIndex(
    ({ provider, account }) => provider === current?.provider && account === current.account,
  );
  const next = formerAccounts.slice(done + 1).find(({ replacedAt }) => now - replacedAt < DAYS_BACK_MAX * DAY);
  if (next === undefined) return { ...after, work: undefined, finishedAt: now };
  const { provider, account } = next;
  const paymentsThrough = current?.paymentsThrough ?? addDays(before.paymentsThrough, -OVERLAP_DAYS);
  const progress = provider === 'spreedly' ? ({ phase: 'spreedly' } as const) : ({ phase: 'theirs', skip: 0 } as const);
  const work = {
    progress,
    former: { provider, account, paymentsThrough },
    step: (before.work?.step ?? 0) + 1,
    failures: 0,
    dueAt: now,
  };
  return { ...after, work, finishedAt: undefined };
}
