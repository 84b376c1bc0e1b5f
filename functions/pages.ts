import { lambda } from '#lib/base/aws/lambda.js';
import { problemPage } from '#lib/base/http/html.js';
import { httpHandler } from '#lib/base/http/router.js';
import { checkoutPages } from '#lib/checkouts/pages.js';

export const run = httpHandler(checkoutPages, {
  refuse: problemPage,
  loadAll: async () => (await import('#lib/catalog/pages.js')).pages,
});
export const handler = lambda(run);
