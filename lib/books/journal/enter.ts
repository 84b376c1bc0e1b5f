// Brings the books up to date with some records. The follower, the opening and the audit all end here.
import pMap from 'p-map';
import type { Context } from '#lib/base/core/context.js';
import { readRecords } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { paymentKind } from '#lib/payments/record.js';
import type { Payment } from '#lib/payments/state.js';
import { planKind } from '#lib/plans/record.js';
import { tellPlanOfRefunds } from '#lib/plans/refunds.js';
import type { Plan } from '#lib/plans/state.js';
import type { Entry } from './entry.js';
import { noteOwed } from './owed.js';
import { type Club, post } from './post.js';
import { entriesOfPayment, entriesOfPlan } from './postings.js';

const PLANS_AT_ONCE = 10;

export interface Sources {
  payments: Stored<Payment>[];
  plans: Stored<Plan>[];
}

/** Any other id is left out. */
export async function readSources(ctx: Context, merchantId: string, ids: string[]): Promise<Sources> {
  const refsOf = (prefix: string): { merchantId: string; id: string }[] =>
    [...new Set(ids)].filter((id) => id.startsWith(prefix)).map((id) => ({ merchantId, id }));
  const [payments, plans] = await Promise.all([
    readRecords(ctx, paymentKind, refsOf('pay_')),
    readRecords(ctx, planKind, refsOf('plan_')),
  ]);
  return { payments, plans };
}

export const entriesOf = ({ payments, plans }: Sources, { timeZone }: Club): Entry[] => [
  ...payments.flatMap(({ state }) => entriesOfPayment(state, timeZone)),
  ...plans.flatMap(({ state }) => entriesOfPlan(state)),
];

/** Safe to repeat. Returns the entries that were new. */
export async function enter(ctx: Context, club: Club, sources: Sources): Promise<Entry[]> {
  const [entered] = await Promise.all([
    post(ctx, club, entriesOf(sources, club)),
    noteOwed(
      ctx,
      sources.plans.map(({ state }) => state),
    ),
    pMap(sources.payments, ({ state }) => tellPlanOfRefunds(ctx, state), { concurrency: PLANS_AT_ONCE }),
  ]);
  return entered;
}
