import { keyRoutes } from '#lib/accounts/keys/routes.js';
import { merchantRoutes } from '#lib/accounts/merchants/routes.js';
import { consoleRoutes } from '#lib/accounts/sign-in/routes.js';
import type { Route } from '#lib/base/http/route.js';
import { depositRoutes } from '#lib/books/deposits/routes.js';
import { disputeRoutes } from '#lib/books/disputes/routes.js';
import { doctorRoutes } from '#lib/books/doctor/routes.js';
import { journalExportRoutes } from '#lib/books/exports/journal/routes.js';
import { exportRoutes } from '#lib/books/exports/routes.js';
import { importRoutes } from '#lib/books/imports/routes.js';
import { journalRoutes } from '#lib/books/journal/routes.js';
import { overviewRoutes } from '#lib/books/overview/routes.js';
import { reconciliationRoutes } from '#lib/books/reconciliation/routes.js';
import { reportRoutes } from '#lib/books/reports/routes.js';
import { restoreRoutes } from '#lib/books/restores/routes.js';
import { receiverRoutes } from '#lib/cards/exports/receiver-routes.js';
import { cardExportRoutes } from '#lib/cards/exports/routes.js';
import { paymentMethodRoutes } from '#lib/cards/saved/routes.js';
import { tokenizationRoutes } from '#lib/cards/tokenization/routes.js';
import { cardUpdateRoutes } from '#lib/cards/updates/routes.js';
import { checkoutRoutes } from '#lib/checkouts/routes.js';
import { kafkaRoutes } from '#lib/events/kafka/routes.js';
import { consumerRoutes } from '#lib/events/log/consumer-routes.js';
import { eventRoutes } from '#lib/events/log/routes.js';
import { timelineRoutes } from '#lib/events/timeline/routes.js';
import { deliveryRoutes } from '#lib/events/webhooks/delivery-routes.js';
import { endpointRoutes } from '#lib/events/webhooks/endpoint-routes.js';
import { mailRoutes } from '#lib/mail/routes.js';
import { cardDeletionRoutes } from '#lib/payers/cards/routes.js';
import { erasureRoutes } from '#lib/payers/erasure/routes.js';
import { familyRoutes } from '#lib/payers/families/routes.js';
import { listRoutes } from '#lib/payers/lists/routes.js';
import { searchRoutes } from '#lib/payers/search/routes.js';
import { amendRoutes } from '#lib/payments/amend-routes.js';
import { feeRoutes } from '#lib/payments/fees/routes.js';
import { recoveryRoutes } from '#lib/payments/recoveries/routes.js';
import { paymentRoutes } from '#lib/payments/routes.js';
import { serverRoutes } from '#lib/payments/server-routes.js';
import { planEditRoutes } from '#lib/plans/edit-routes.js';
import { followUpRoutes } from '#lib/plans/follow-ups/routes.js';
import { instalmentRoutes } from '#lib/plans/instalment-routes.js';
import { tellPlanOfRefunds } from '#lib/plans/refunds.js';
import { planRoutes } from '#lib/plans/routes.js';
import { reviewRoutes } from '#lib/reviews/routes.js';
import { followers } from './followers.js';
import { kinds } from './kinds.js';

/** The whole JSON API. The router, the OpenAPI document and the access tests all read this list. */
export const routes: Route[] = [
  ...merchantRoutes,
  ...keyRoutes,
  ...checkoutRoutes,
  ...paymentRoutes,
  ...amendRoutes(tellPlanOfRefunds),
  ...disputeRoutes,
  ...feeRoutes,
  ...serverRoutes,
  ...paymentMethodRoutes,
  ...cardDeletionRoutes,
  ...cardUpdateRoutes,
  ...planRoutes,
  ...planEditRoutes,
  ...instalmentRoutes,
  ...followUpRoutes,
  ...listRoutes,
  ...familyRoutes,
  ...reconciliationRoutes,
  ...reviewRoutes,
  ...mailRoutes,
  ...eventRoutes,
  ...consumerRoutes(followers),
  ...kafkaRoutes,
  ...endpointRoutes(kinds.flatMap(({ published }) => Object.keys(published?.events ?? {}))),
  ...deliveryRoutes,
  ...tokenizationRoutes,
  ...recoveryRoutes,
  ...receiverRoutes,
  ...cardExportRoutes,
  ...importRoutes,
  ...exportRoutes,
  ...journalRoutes,
  ...depositRoutes,
  ...reportRoutes,
  ...journalExportRoutes,
  ...consoleRoutes,
  ...overviewRoutes,
  ...timelineRoutes(kinds),
  ...searchRoutes,
  ...erasureRoutes,
  ...restoreRoutes,
  ...doctorRoutes,
];
