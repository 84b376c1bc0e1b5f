import { lambda } from '../lib/aws/lambda.js';
import { checkoutRoutes } from '../lib/checkouts/routes.js';
import { apiEndpoint } from '../lib/http/api.js';
import type { Endpoint } from '../lib/http/message.js';
import type { Route } from '../lib/http/route.js';
import { httpHandler } from '../lib/http/router.js';
import { authenticate } from '../lib/keys/authenticate.js';
import { withCors } from '../lib/keys/cors.js';
import { openApiEndpoint } from '../lib/openapi/endpoint.js';
import { paymentRoutes } from '../lib/payments/routes.js';

const endpointsOf = (routes: Route[]): Endpoint[] => routes.map((route) => apiEndpoint(route, authenticate));

// When registration opens, many of these functions start at once, and only to take payments.
export const run = httpHandler(endpointsOf([...checkoutRoutes, ...paymentRoutes]), {
  around: withCors,
  loadAll: async () => [...endpointsOf((await import('../lib/catalog/routes.js')).routes), openApiEndpoint],
});
export const handler = lambda(run);
