import type { Context } from '#lib/base/core/context.js';
import { digest, sameSecret } from '#lib/base/core/ids.js';
import { Problem } from '#lib/base/core/problem.js';
import type { Caller } from '#lib/base/http/access.js';
import { PLATFORM } from '#lib/base/records/kind.js';
import { read } from '#lib/base/records/store.js';
import type { Merchant } from '../merchants/merchant.js';
import { checkToken, issueToken } from '../merchants/tokens.js';
import { type KeyState, keyKind } from './record.js';
import { SECRET_PATTERN } from './steps.js';

const CLIENT_TOKEN = 'client';
const SIGN_IN_TOKEN = 'sign-in';
const ROOT_KEY_ID = 'root';
export const SIGN_IN_PATH = '/v1/console-sessions';

/** Lets a browser read the one object at this path, until the token expires. */
export function issueClientToken(merchant: Merchant, path: string, expiresAt: number): string {
  return issueToken(merchant, CLIENT_TOKEN, path, expiresAt);
}

/** Opens nothing but the route that exchanges it for a console session. */
export function issueSignInToken(merchant: Merchant, grant: string, expiresAt: number): string {
  return issueToken(merchant, SIGN_IN_TOKEN, grant, expiresAt);
}

export async function authenticate(ctx: Context, authorization: string | undefined): Promise<Caller> {
  const secret = /^Bearer +(\S{1,4000})$/i.exec(authorization ?? '')?.[1];
  if (secret === undefined) throw new Problem(401, 'unauthorized', 'Send your key as "Authorization: Bearer <key>".');
  const caller = await findCaller(ctx, secret);
  if (caller === undefined) throw new Problem(401, 'unauthorized', 'This key is unknown, expired or revoked.');
  return caller;
}

async function findCaller(ctx: Context, secret: string): Promise<Caller | undefined> {
  const digits = SECRET_PATTERN.exec(secret)?.[1];
  if (digits !== undefined) return keyHolder(ctx, `key_${digits}`, secret);
  if (secret.includes('~')) return tokenHolder(ctx, secret);
  return sameSecret(secret, await ctx.cache.get('root key', ctx.rootKey))
    ? { actor: `key:${ROOT_KEY_ID}`, keyId: ROOT_KEY_ID, scopes: ['admin'] }
    : undefined;
}

async function tokenHolder(ctx: Context, secret: string): Promise<Caller | undefined> {
  const client = await checkToken(ctx, CLIENT_TOKEN, secret);
  if (client.kind === 'valid') {
    return { actor: 'payer', scopes: ['read'], merchantId: client.merchant.id, onlyPath: client.subject };
  }
  const link = await checkToken(ctx, SIGN_IN_TOKEN, secret);
  if (link.kind !== 'valid') return undefined;
  return { actor: 'system', scopes: [], merchantId: link.merchant.id, onlyPath: SIGN_IN_PATH, grant: link.subject };
}

async function liveKey(ctx: Context, id: string): Promise<KeyState | undefined> {
  const key = await ctx.cache.get(id, async () => (await read(ctx, keyKind, { merchantId: PLATFORM, id }))?.state);
  return key?.revokedAt === undefined && (key?.expiresAt ?? Infinity) > ctx.now() ? key : undefined;
}

async function keyHolder(ctx: Context, id: string, secret: string): Promise<Caller | undefined> {
  const key = await liveKey(ctx, id);
  // Comparing digests of a random secret leaks nothing through its timing.
  if (key?.secretDigest !== digest(secret)) return undefined;
  const { scopes, limitedTo: merchantId, expiresAt, session } = key;
  // Revoking a leaked key must also end the sessions that it opened.
  if (session && session.issuedBy !== ROOT_KEY_ID && !(await liveKey(ctx, session.issuedBy))) return undefined;
  const actor = session?.user ? `key:${session.issuedBy}:user:${session.user.id}` : `key:${id}`;
  return { actor, keyId: id, scopes, merchantId, expiresAt, session };
}
