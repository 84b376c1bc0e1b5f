import { authenticate } from '#lib/accounts/keys/authenticate.js';
import { withCors } from '#lib/accounts/keys/cors.js';
import { lambda } from '#lib/base/aws/lambda.js';
import { apiEndpoint } from '#lib/base/http/api.js';
import type { Endpoint } from '#lib/base/http/message.js';
import type { Route } from '#lib/base/http/route.js';
import { httpHandler } from '#lib/base/http/router.js';
import { openApiEndpoint } from '#lib/catalog/openapi/endpoint.js';
import { checkoutRoutes } from '#lib/checkouts/routes.js';
import { paymentRoutes } from '#lib/payments/routes.js';

const endpointsOf = (routes: Route[]): Endpoint[] => routes.map((route) => apiEndpoint(route, authenticate));

// When registration opens, many of these functions start at once, and only to take payments.
export const run = httpHandler(endpointsOf([...checkoutRoutes, ...paymentRoutes]), {
  around: withCors,
  loadAll: async () => [...endpointsOf((await import('#lib/catalog/routes.js')).routes), openApiEndpoint],
});
export const handler = lambda(run);
