import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import { DAY } from '#lib/base/core/time.js';
import { timeOrder } from '#lib/base/records/kind.js';
import { load } from '#lib/base/records/store.js';
import type { SyncResult } from './engine.js';
import { engineOf } from './engines.js';
import { planKind } from './record.js';
import type { PlanStatus } from './state.js';

const LIVE_STATUSES: PlanStatus[] = ['past_due', 'active', 'needs_card', 'paused'];

/** A late message, a hosted page or the gateway's portal can still change a plan that has just ended. */
const WATCHED_AFTER_END_MS = 7 * DAY;

/** The groups of `planKind` that need checking each day, as listings. Ended plans are ordered by when they ended. */
export function groupsToCheck(now: number): { group: PlanStatus; from?: string }[] {
  const from = timeOrder(now - WATCHED_AFTER_END_MS);
  return [...LIVE_STATUSES.map((group) => ({ group })), { group: 'completed', from }, { group: 'canceled', from }];
}

/** Makes a plan agree with its gateway, and does whatever it has waiting. If they already agree, nothing is written. */
export async function syncPlan(ctx: Context, merchant: Merchant, planId: string): Promise<SyncResult> {
  const record = await load(ctx, planKind, { merchantId: merchant.id, id: planId });
  return (await engineOf(record.state.provider).drive(ctx, merchant, record)).result;
}
