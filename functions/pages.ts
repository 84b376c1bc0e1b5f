import { lambda } from '../lib/aws/lambda.js';
import { checkoutPages } from '../lib/checkouts/pages.js';
import { problemPage } from '../lib/http/html.js';
import { httpHandler } from '../lib/http/router.js';

export const run = httpHandler(checkoutPages, {
  refuse: problemPage,
  loadAll: async () => (await import('../lib/catalog/pages.js')).pages,
});
export const handler = lambda(run);
