import { receiverKind } from '../card-exports/receiver.js';
import { cardExportKind } from '../card-exports/record.js';
import { cardWatchKind } from '../card-updates/record.js';
import { checkoutKind } from '../checkouts/record.js';
import { sessionPointerKind } from '../checkouts/session-pointer.js';
import { erasureKind } from '../erasure/record.js';
import { consumerKind } from '../events/consumer.js';
import { customBatchKind } from '../events/custom.js';
import { followUpRoundKind } from '../follow-ups/daily.js';
import { listBudgetKind } from '../gateways/spreedly/list-budget.js';
import { importChunkKind, importKind } from '../imports/record.js';
import { declineCountKind } from '../keys/decline-limit.js';
import { keyKind } from '../keys/record.js';
import { directoryKind } from '../merchants/directory.js';
import { merchantKind } from '../merchants/record.js';
import { orderKind } from '../orders/record.js';
import { planTotalsKind } from '../overview/plan-totals.js';
import { paymentMethodKind } from '../payment-methods/record.js';
import { cardTokenKind } from '../payment-methods/token-index.js';
import { paymentKind } from '../payments/record.js';
import { referencePointerKind } from '../payments/reference-pointer.js';
import { planKind } from '../plans/record.js';
import { sharedCardKind } from '../plans/shared-card.js';
import { invoicePointerKind } from '../plans/sportspay/invoices.js';
import { adoptionMissesKind } from '../plans/sportspay/notified.js';
import { differenceKind } from '../reconciliation/differences.js';
import { reportKind } from '../reconciliation/record.js';
import { roundKind } from '../reconciliation/round.js';
import { booksPositionKind } from '../reconciliation/spreedly-books.js';
import type { Kind, Ref } from '../records/kind.js';
import { recoveryKind } from '../recoveries/record.js';
import { reviewKind } from '../reviews/record.js';
import { deliveryKind } from '../webhooks/delivery.js';
import { endpointKind } from '../webhooks/endpoint.js';
import { rosterKind } from '../webhooks/roster.js';

/** Every kind of record. The OpenAPI document takes the event types from here. */
export const kinds: (Kind<Ref, string> | Kind<Ref>)[] = [
  merchantKind,
  directoryKind,
  keyKind,
  reviewKind,
  consumerKind,
  customBatchKind,
  endpointKind,
  rosterKind,
  deliveryKind,
  checkoutKind,
  sessionPointerKind,
  orderKind,
  paymentKind,
  paymentMethodKind,
  planKind,
  sharedCardKind,
  invoicePointerKind,
  followUpRoundKind,
  adoptionMissesKind,
  cardTokenKind,
  recoveryKind,
  listBudgetKind,
  cardWatchKind,
  receiverKind,
  cardExportKind,
  planTotalsKind,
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
