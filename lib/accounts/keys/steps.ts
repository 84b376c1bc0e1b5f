import type { Context } from '#lib/base/core/context.js';
import { deriveId, digest, idDigits } from '#lib/base/core/ids.js';
import { notFound } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { PLATFORM } from '#lib/base/records/kind.js';
import { create, update } from '#lib/base/records/store.js';
import { type KeyState, keyKind } from './record.js';

/** The key's id is part of its secret, so a request finds its key with one read. */
export const SECRET_PATTERN = /^dues_([0-9a-f]{24})_[0-9a-f]{64}$/;

type NewKey = Pick<KeyState, 'name' | 'scopes' | 'limitedTo' | 'expiresAt' | 'session'>;

/** Only a digest of the secret is stored, so a repeat of the request gets the key without it. */
export async function issueKey(
  ctx: Context,
  key: NewKey,
  { idSeed, request }: { idSeed: string; request?: RequestMark },
): Promise<{ state: KeyState; secret: string | null }> {
  const id = deriveId('key', key.limitedTo ?? PLATFORM, idSeed);
  const secret = `dues_${idDigits(id)}_${ctx.randomBytes(32).toString('hex')}`;
  const state = { merchantId: PLATFORM, id, ...key, secretDigest: digest(secret), createdAt: ctx.now() };
  const written = await create(ctx, keyKind, { state, events: ['key.created'] }, { request });
  return { state: written.state, secret: written.changed ? secret : null };
}

/** With `merchantId`, only a key that is limited to that merchant is found. */
export async function revokeKey(ctx: Context, id: string, merchantId: string | undefined): Promise<KeyState> {
  const { state } = await update(ctx, keyKind, { merchantId: PLATFORM, id }, (key, now) => {
    if (merchantId !== undefined && merchantId !== key.limitedTo) return notFound('key');
    return key.revokedAt === undefined ? { state: { ...key, revokedAt: now }, events: ['key.revoked'] } : undefined;
  });
  ctx.cache.forget(id);
  return state;
}
