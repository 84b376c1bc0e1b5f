// An approval on a page whose tab was closed is reversed, yet the gateway may list it like any sale. A sale that was
// kept leaves its entry paid, so whatever was approved before the schedule showed that entry unpaid was not kept.

import { dateIn } from '#lib/base/core/calendar.js';
import { MINUTE, SECOND } from '#lib/base/core/time.js';
import { GATEWAY_TIME_ZONE } from '#lib/gateways/sportspay/formats.js';
import type { Transaction } from '#lib/gateways/sportspay/transaction.js';
import type { Instalment } from '../state.js';

/** How far one server is taken to lag behind the other, at most. */
export const LAG_MS = 2 * MINUTE;
/** Spares a write for each round. With the lag, it is less than the three minutes that an approval stands. */
const NOTED_EVERY_MS = 30 * SECOND;

/** Notes each reading until the first after its last page has closed. */
export function seenUnpaid(instalment: Instalment, now: number): Instalment {
  const { pages, unpaidAt = 0 } = instalment;
  return pages && unpaidAt < pages.until && now - unpaidAt >= NOTED_EVERY_MS
    ? { ...instalment, unpaidAt: now }
    : instalment;
}

export function wasReversed({ unpaidAt }: Instalment, { at, date }: Pick<Transaction, 'at' | 'date'>): boolean {
  if (unpaidAt === undefined) return false;
  const before = unpaidAt - LAG_MS;
  return at === undefined ? date !== undefined && date < dateIn(GATEWAY_TIME_ZONE, before) : at < before;
}
