import { checkoutPages } from '../checkouts/pages.js';
import { consolePage } from '../console/page.js';
import { assetEndpoint } from '../http/assets.js';
import type { Endpoint } from '../http/message.js';
import { offsiteReturnPage } from '../offsite/pages.js';
import { referencePage } from '../openapi/reference-page.js';
import { payerPages } from '../payer-page/pages.js';

/** Everything that a browser opens. */
export const pages: Endpoint[] = [
  assetEndpoint,
  referencePage,
  ...checkoutPages,
  ...payerPages,
  offsiteReturnPage,
  consolePage(),
];
