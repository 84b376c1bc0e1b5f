import { extname } from 'node:path';
import { buildAsset } from '#infra/assets.js';
import { ASSET_TYPES } from '#lib/base/aws/services.js';
import type { Services } from '#lib/base/core/context.js';

/** Built at each request, so that an edit in `web` shows on reload. */
export const builtAsset: Services['asset'] = async (name) => {
  const body = await buildAsset(name);
  const contentType = ASSET_TYPES[extname(name)];
  return body === undefined || contentType === undefined ? undefined : { contentType, body };
};
