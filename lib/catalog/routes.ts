import { receiverRoutes } from '../card-exports/receiver-routes.js';
import { cardExportRoutes } from '../card-exports/routes.js';
import { cardUpdateRoutes } from '../card-updates/routes.js';
import { checkoutRoutes } from '../checkouts/routes.js';
import { consoleRoutes } from '../console/routes.js';
import { erasureRoutes } from '../erasure/routes.js';
import { consumerRoutes } from '../events/consumer-routes.js';
import { eventRoutes } from '../events/routes.js';
import { exportRoutes } from '../exports/routes.js';
import { feeRoutes } from '../fees/routes.js';
import { followUpRoutes } from '../follow-ups/routes.js';
import type { Route } from '../http/route.js';
import { importRoutes } from '../imports/routes.js';
import { keyRoutes } from '../keys/routes.js';
import { merchantRoutes } from '../merchants/routes.js';
import { overviewRoutes } from '../overview/routes.js';
import { paymentMethodRoutes } from '../payment-methods/routes.js';
import { amendRoutes } from '../payments/amend-routes.js';
import { paymentRoutes } from '../payments/routes.js';
import { planEditRoutes } from '../plans/edit-routes.js';
import { instalmentRoutes } from '../plans/instalment-routes.js';
import { planRoutes } from '../plans/routes.js';
import { reconciliationRoutes } from '../reconciliation/routes.js';
import { recoveryRoutes } from '../recoveries/routes.js';
import { reviewRoutes } from '../reviews/routes.js';
import { searchRoutes } from '../search/routes.js';
import { timelineRoutes } from '../timeline/routes.js';
import { tokenizationRoutes } from '../tokenization/routes.js';
import { deliveryRoutes } from '../webhooks/delivery-routes.js';
import { endpointRoutes } from '../webhooks/endpoint-routes.js';
import { followers } from './followers.js';
import { kinds } from './kinds.js';

/** The whole JSON API. The router, the OpenAPI document and the access tests all read this list. */
export const routes: Route[] = [
  ...merchantRoutes,
  ...keyRoutes,
  ...checkoutRoutes,
  ...paymentRoutes,
  ...amendRoutes,
  ...feeRoutes,
  ...paymentMethodRoutes,
  ...cardUpdateRoutes,
  ...planRoutes,
  ...planEditRoutes,
  ...instalmentRoutes,
  ...followUpRoutes,
  ...reconciliationRoutes,
  ...reviewRoutes,
  ...eventRoutes,
  ...consumerRoutes(followers),
  ...endpointRoutes,
  ...deliveryRoutes,
  ...tokenizationRoutes,
  ...recoveryRoutes,
  ...receiverRoutes,
  ...cardExportRoutes,
  ...importRoutes,
  ...exportRoutes,
  ...consoleRoutes,
  ...overviewRoutes,
  ...timelineRoutes(kinds),
  ...searchRoutes,
  ...erasureRoutes,
];
