import { consolePage } from '#lib/accounts/sign-in/page.js';
import { assetEndpoint } from '#lib/base/http/assets.js';
import type { Endpoint } from '#lib/base/http/message.js';
import { checkoutPages } from '#lib/checkouts/pages.js';
import { payerPages } from '#lib/payers/pages/pages.js';
import { offsiteReturnPage } from '#lib/payments/offsite/pages.js';
import { referencePage } from './openapi/reference-page.js';

/** Everything that a browser opens. */
export const pages: Endpoint[] = [
  assetEndpoint,
  referencePage,
  ...checkoutPages,
  ...payerPages,
  offsiteReturnPage,
  consolePage(),
];
