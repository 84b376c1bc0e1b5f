import type { Context } from '#lib/base/core/context.js';
import { isAllowedOrigin } from '#lib/base/core/origins.js';
import type { HttpReply, HttpRequest } from '#lib/base/http/message.js';
import { findSettings } from '../merchants/merchant.js';

/** Pages on allowed origins may read. Anything that changes money takes a key, which no page should hold. */
export async function withCors(ctx: Context, request: HttpRequest, next: () => Promise<HttpReply>): Promise<HttpReply> {
  const { origin } = request.headers;
  if (origin === undefined) return next();
  const merchantId = /^\/v1\/merchants\/([^/]+)/.exec(request.path)?.[1];
  const settings = merchantId === undefined ? undefined : await findSettings(ctx, merchantId);
  const reply = request.method === 'OPTIONS' ? { status: 204 } : await next();
  const granted = isAllowedOrigin(ctx.config, origin, settings?.allowedOrigins) && {
    'access-control-allow-origin': origin,
    'access-control-allow-methods': 'GET',
    'access-control-allow-headers': 'authorization',
    'access-control-max-age': '600',
  };
  return { ...reply, headers: { ...reply.headers, vary: 'origin', ...granted } };
}
