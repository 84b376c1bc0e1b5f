import { lambda } from '../lib/aws/lambda.js';
import { routes } from '../lib/catalog/routes.js';
import { apiEndpoint } from '../lib/http/api.js';
import { httpHandler } from '../lib/http/router.js';
import { authenticate } from '../lib/keys/authenticate.js';
import { withCors } from '../lib/keys/cors.js';
import { openApiEndpoint } from '../lib/openapi/endpoint.js';

export const run = httpHandler([...routes.map((route) => apiEndpoint(route, authenticate)), openApiEndpoint], {
  around: withCors,
});
export const handler = lambda(run);
