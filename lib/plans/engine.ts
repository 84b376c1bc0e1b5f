// The seam between plans and whatever charges their instalments.

import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import type { Stored } from '#lib/base/records/stored.js';
import type { Plan } from './state.js';

export interface Difference {
  instalmentId?: string;
  field: string;
  ours: string | number | null;
  theirs: string | number | null;
}

export type SyncResult =
  /** The differences have been repaired, but for those that these review items are about. */
  | { kind: 'checked'; differences: Difference[]; reviewItemIds: string[] }
  | { kind: 'unreachable' }
  | { kind: 'bad_credentials' };

export interface Driven {
  record: Stored<Plan>;
  result: SyncResult;
}

export interface PlanEngine {
  /** Adds the engine's own part to a new plan. */
  prepare(plan: Plan): Plan;
  /**
   * Brings the plan up to date with the gateway, works through `plan.change` with the functions of `transitions.ts`,
   * and sets `workAt`. It writes through `revised`, may run beside itself, and announces a change that it must leave.
   */
  drive(ctx: Context, merchant: Merchant, record: Stored<Plan>): Promise<Driven>;
}
