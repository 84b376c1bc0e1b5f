import { declineCountKind } from '#lib/accounts/keys/decline-limit.js';
import { keyKind } from '#lib/accounts/keys/record.js';
import { cardWatchKind } from '#lib/accounts/merchants/card-watch.js';
import { directoryKind } from '#lib/accounts/merchants/directory.js';
import { merchantKind } from '#lib/accounts/merchants/record.js';
import { staffKind } from '#lib/accounts/sign-in/staff.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { restoreKind } from '#lib/base/records/restore.js';
import { auditKind } from '#lib/books/audit/record.js';
import { depositKind } from '#lib/books/deposits/record.js';
import { importChunkKind, importKind } from '#lib/books/imports/record.js';
import { journalKind } from '#lib/books/journal/record.js';
import { planTotalsKind } from '#lib/books/overview/plan-totals.js';
import { differenceKind } from '#lib/books/reconciliation/differences.js';
import { reportKind } from '#lib/books/reconciliation/record.js';
import { roundKind } from '#lib/books/reconciliation/round.js';
import { booksPositionKind } from '#lib/books/reconciliation/spreedly-books.js';
import { restoreCheckKind } from '#lib/books/restores/check.js';
import { receiverKind } from '#lib/cards/exports/receiver.js';
import { cardExportKind } from '#lib/cards/exports/record.js';
import { paymentMethodKind } from '#lib/cards/saved/record.js';
import { cardTokenKind } from '#lib/cards/saved/token-index.js';
import { sharedCardKind } from '#lib/cards/standing/record.js';
import { checkoutKind } from '#lib/checkouts/record.js';
import { sessionPointerKind } from '#lib/checkouts/session-pointer.js';
import { kafkaCheckKind } from '#lib/events/kafka/check.js';
import { kafkaPositionKind } from '#lib/events/kafka/inbound/position.js';
import { setAsideKind } from '#lib/events/kafka/inbound/set-aside.js';
import { consumerKind } from '#lib/events/log/consumer.js';
import { customBatchKind } from '#lib/events/log/custom.js';
import { probeKind } from '#lib/events/log/probe.js';
import { deliveryKind } from '#lib/events/webhooks/delivery.js';
import { endpointKind } from '#lib/events/webhooks/endpoint.js';
import { rosterKind } from '#lib/events/webhooks/roster.js';
import { serverHealthKind } from '#lib/gateways/sportspay/health.js';
import { listBudgetKind } from '#lib/gateways/spreedly/list-budget.js';
import { blockedAddressKind } from '#lib/mail/addresses.js';
import { mailPaceKind } from '#lib/mail/pace.js';
import { mailKind } from '#lib/mail/record.js';
import { erasureKind } from '#lib/payers/erasure/record.js';
import { linkRequestKind } from '#lib/payers/families/new-link.js';
import { receiptOrderKind } from '#lib/payers/families/receipt-orders.js';
import { controlsKind } from '#lib/payments/controls.js';
import { orderKind } from '#lib/payments/orders/record.js';
import { ownInvoiceKind } from '#lib/payments/own-invoice.js';
import { paymentKind } from '#lib/payments/record.js';
import { recoveryKind } from '#lib/payments/recoveries/record.js';
import { referencePointerKind } from '#lib/payments/reference-pointer.js';
import { bulkActionKind } from '#lib/plans/bulk/record.js';
import { followUpRoundKind } from '#lib/plans/follow-ups/daily.js';
import { planKind } from '#lib/plans/record.js';
import { invoicePointerKind } from '#lib/plans/sportspay/invoices.js';
import { adoptionMissesKind } from '#lib/plans/sportspay/notified.js';
import { declineRunKind } from '#lib/plans/spreedly/decline-run.js';
import { reviewKind } from '#lib/reviews/record.js';

/** Every kind of record. The OpenAPI document takes the event types from here. */
export const kinds: (Kind<Ref, string> | Kind<Ref>)[] = [
  merchantKind,
  directoryKind,
  keyKind,
  staffKind,
  reviewKind,
  probeKind,
  restoreKind,
  restoreCheckKind,
  mailKind,
  mailPaceKind,
  blockedAddressKind,
  consumerKind,
  customBatchKind,
  kafkaCheckKind,
  kafkaPositionKind,
  setAsideKind,
  endpointKind,
  rosterKind,
  deliveryKind,
  checkoutKind,
  sessionPointerKind,
  orderKind,
  paymentKind,
  paymentMethodKind,
  planKind,
  bulkActionKind,
  linkRequestKind,
  receiptOrderKind,
  sharedCardKind,
  invoicePointerKind,
  followUpRoundKind,
  adoptionMissesKind,
  cardTokenKind,
  recoveryKind,
  listBudgetKind,
  serverHealthKind,
  controlsKind,
  ownInvoiceKind,
  declineRunKind,
  cardWatchKind,
  receiverKind,
  cardExportKind,
  planTotalsKind,
  journalKind,
  depositKind,
  auditKind,
  referencePointerKind,
  roundKind,
  reportKind,
  differenceKind,
  importKind,
  importChunkKind,
  erasureKind,
  declineCountKind,
  booksPositionKind,
];
