// The platform's own page, to which a payer is sent back.
import type { Context } from '#lib/base/core/context.js';
import { isAllowedOrigin, isLoopback } from '#lib/base/core/origins.js';
import { invalid } from '#lib/base/core/problem.js';
import type { Merchant } from './merchant.js';

const RETURN_URL_LENGTH_MAX = 2_000;

/** With no allow-list at all, any HTTPS address passes: it comes from the holder of a key, never from a payer. */
export function checkReturnUrl({ config }: Context, merchant: Merchant, returnUrl: string, path = 'returnUrl'): void {
  const url = URL.canParse(returnUrl) ? new URL(returnUrl) : undefined;
  const isSecure = url?.protocol === 'https:' || (url !== undefined && config.allowLoopback && isLoopback(url));
  // The origin goes into a content security policy, where other characters have a meaning.
  if (url === undefined || !isSecure || url.username !== '' || !/^[\w.:[\]-]+$/.test(url.host)) {
    throw invalid(path, 'Must be a full https:// URL');
  }
  if (url.href.length > RETURN_URL_LENGTH_MAX)
    throw invalid(path, `At most ${RETURN_URL_LENGTH_MAX} characters, once percent-encoded`);
  const hasList = config.allowedOrigins.length + merchant.allowedOrigins.length > 0;
  if (hasList && !isAllowedOrigin(config, url.origin, merchant.allowedOrigins)) {
    throw invalid(path, "Its origin is in neither the deployment's nor the merchant's allowedOrigins");
  }
}

export function withParameter(returnUrl: string, name: string, id: string): string {
  const url = new URL(returnUrl);
  // Added by hand, because `searchParams` would rewrite the platform's own query.
  url.search = `${url.search}${url.search === '' ? '' : '&'}${name}=${id}`;
  return url.href;
}
