import type { Waker } from '#lib/base/records/wake.js';
import { auditWaker } from '#lib/books/audit/wake.js';
import { importWaker } from '#lib/books/imports/wake.js';
import { journalWaker } from '#lib/books/journal/opening.js';
import { roundWaker } from '#lib/books/reconciliation/daily.js';
import { reportWaker } from '#lib/books/reconciliation/wake.js';
import { restoreCheckWaker } from '#lib/books/restores/check-steps.js';
import { restoreWaker } from '#lib/books/restores/wake.js';
import { cardExportWaker } from '#lib/cards/exports/wake.js';
import { cardWatchWaker, paymentMethodWaker } from '#lib/cards/updates/wake.js';
import { checkoutWaker } from '#lib/checkouts/watchdog.js';
import { probeWaker } from '#lib/events/log/probe.js';
import { erasureWaker } from '#lib/payers/erasure/wake.js';
import { linkRequestWaker } from '#lib/payers/families/new-link.js';
import { receiptOrderWaker } from '#lib/payers/families/one-off-receipts.js';
import { paymentWaker } from '#lib/payments/wake.js';
import { bulkActionWaker } from '#lib/plans/bulk/wake.js';
import { cardAlertWaker } from '#lib/plans/card-alerts.js';
import { followUpRoundWaker } from '#lib/plans/follow-ups/daily.js';
import { planWaker } from '#lib/plans/wake.js';

/** What each kind of record does when it is due. */
export const wakers: Waker[] = [
  checkoutWaker,
  paymentWaker,
  planWaker,
  bulkActionWaker,
  linkRequestWaker,
  receiptOrderWaker,
  cardAlertWaker,
  followUpRoundWaker,
  paymentMethodWaker,
  cardWatchWaker,
  cardExportWaker,
  roundWaker,
  reportWaker,
  journalWaker,
  auditWaker,
  importWaker,
  erasureWaker,
  probeWaker,
  restoreWaker,
  restoreCheckWaker,
];
