// What the preview and the worker must agree on.
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { CREATION } from '#lib/plans/create.js';
import { balanceOf, type Failure, type Plan, totalOf } from '#lib/plans/state.js';

export const REFUSALS_MAX = 20;

export const seedOf = ({ vault }: Merchant, identity: string): string =>
  vault.derive('import row', identity).slice(0, 32);

/** A plan that the gateway refused never existed there, so its row gets another id. */
export const planIdOf = ({ vault }: Merchant, seed: string, refusals = 0): string =>
  vault.id('plan', 'import', seed, String(refusals));

export const refusalOf = (plan: Plan): Failure | undefined =>
  plan.failures?.find(({ changeId }) => changeId === CREATION);

/** No money has come or is coming, so a new plan for the whole total charges nothing twice. */
export const isUnpaid = (plan: Plan): boolean =>
  totalOf(plan) === balanceOf(plan) &&
  plan.instalments.every(({ status }) => ['scheduled', 'declined', 'removed'].includes(status));
