import { cardExportWaker } from '../card-exports/wake.js';
import { cardWatchWaker, paymentMethodWaker } from '../card-updates/wake.js';
import { checkoutWaker } from '../checkouts/watchdog.js';
import { erasureWaker } from '../erasure/wake.js';
import { followUpRoundWaker } from '../follow-ups/daily.js';
import { importWaker } from '../imports/wake.js';
import { paymentWaker } from '../payments/wake.js';
import { planWaker } from '../plans/wake.js';
import { roundWaker } from '../reconciliation/daily.js';
import { reportWaker } from '../reconciliation/wake.js';
import type { Waker } from '../records/wake.js';

/** What each kind of record does when it is due. */
export const wakers: Waker[] = [
  checkoutWaker,
  paymentWaker,
  planWaker,
  followUpRoundWaker,
  paymentMethodWaker,
  cardWatchWaker,
  cardExportWaker,
  roundWaker,
  reportWaker,
  importWaker,
  erasureWaker,
];
