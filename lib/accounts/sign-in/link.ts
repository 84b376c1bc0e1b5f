// A sign-in link is a sealed token and no record. The key that it is exchanged for has an id that follows from the
// token, so the one write that makes the session also spends the link.

import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { Problem } from '#lib/base/core/problem.js';
import { earliest } from '#lib/base/core/time.js';
import { scopeSchema, sessionSchema } from '#lib/base/http/access.js';
import { issueSignInToken } from '../keys/authenticate.js';
import type { KeyState } from '../keys/record.js';
import { issueKey } from '../keys/steps.js';
import type { Merchant } from '../merchants/merchant.js';
import { noteStaff } from './staff.js';

const grantSchema = z.object({
  seed: z.string(),
  scopes: z.array(scopeSchema),
  session: sessionSchema,
  sessionMs: z.number(),
  /** When the key that made the link expires. */
  notAfter: z.number().optional(),
});
type Grant = z.infer<typeof grantSchema>;

/** A browser sends no fragment to any server, so fetching the link neither spends nor logs its token. */
export function linkUrl(
  ctx: Context,
  merchant: Merchant,
  grant: Grant,
  { expiresAt, locale }: { expiresAt: number; locale?: string },
): string {
  const token = issueSignInToken(merchant, JSON.stringify(grant), expiresAt);
  return `${ctx.config.publicUrl}/console#token=${token}${locale === undefined ? '' : `&locale=${locale}`}`;
}

export async function redeem(
  ctx: Context,
  merchantId: string,
  sealedGrant: string,
): Promise<{ state: KeyState; secret: string }> {
  const { seed, scopes, session, sessionMs, notAfter } = grantSchema.parse(JSON.parse(sealedGrant));
  const expiresAt = earliest(ctx.now() + sessionMs, notAfter);
  // First, so that a failure here does not spend the link.
  await noteStaff(ctx, merchantId, session.user);
  const key = { name: 'Console session', scopes, limitedTo: merchantId, expiresAt, session };
  const { state, secret } = await issueKey(ctx, key, { idSeed: `console ${seed}` });
  if (secret === null)
    throw new Problem(409, 'link_used', 'This sign-in link has already been used. Ask for a new one.');
  return { state, secret };
}
