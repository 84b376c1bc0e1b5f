import type { Context } from '../core/context.js';
import { digest, sameSecret } from '../core/ids.js';
import { Problem } from '../core/problem.js';
import type { Caller } from '../http/access.js';
import type { Merchant } from '../merchants/merchant.js';
import { checkToken, issueToken } from '../merchants/tokens.js';
import { PLATFORM } from '../records/kind.js';
import { read } from '../records/store.js';
import { SECRET_PATTERN } from './issue.js';
import { keyKind } from './record.js';

const CLIENT_TOKEN = 'client';

/** Lets a browser read the one object at this path, until the token expires. */
export function issueClientToken(merchant: Merchant, path: string, expiresAt: number): string {
  return issueToken(merchant, CLIENT_TOKEN, path, expiresAt);
}

export function forgetKey(ctx: Context, id: string): void {
  ctx.cache.forget(id);
}

export async function authenticate(ctx: Context, authorization: string | undefined): Promise<Caller> {
  const secret = /^Bearer +(\S{1,600})$/i.exec(authorization ?? '')?.[1];
  if (secret === undefined) throw new Problem(401, 'unauthorized', 'Send your key as "Authorization: Bearer <key>".');
  const caller = await findCaller(ctx, secret);
  if (caller === undefined) throw new Problem(401, 'unauthorized', 'This key is unknown, expired or revoked.');
  return caller;
}

async function findCaller(ctx: Context, secret: string): Promise<Caller | undefined> {
  const digits = SECRET_PATTERN.exec(secret)?.[1];
  if (digits !== undefined) return keyHolder(ctx, `key_${digits}`, secret);
  if (secret.includes('~')) {
    const token = await checkToken(ctx, CLIENT_TOKEN, secret);
    if (token.kind !== 'valid') return undefined;
    return { actor: 'payer', scopes: ['read'], merchantId: token.merchant.id, onlyPath: token.subject };
  }
  return sameSecret(secret, await ctx.cache.get('root key', ctx.rootKey))
    ? { actor: 'key:root', scopes: ['admin'] }
    : undefined;
}

async function keyHolder(ctx: Context, id: string, secret: string): Promise<Caller | undefined> {
  const key = await ctx.cache.get(id, async () => (await read(ctx, keyKind, { merchantId: PLATFORM, id }))?.state);
  // Comparing digests of a random secret leaks nothing through its timing.
  if (key?.secretDigest !== digest(secret) || key.revokedAt !== undefined) return undefined;
  if (key.expiresAt !== undefined && key.expiresAt <= ctx.now()) return undefined;
  return { actor: `key:${id}`, scopes: key.scopes, merchantId: key.limitedTo, expiresAt: key.expiresAt };
}
