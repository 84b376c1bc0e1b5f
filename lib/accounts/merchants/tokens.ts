import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { findMerchant, type Merchant } from './merchant.js';

const claimsSchema = z.tuple([z.string(), z.number()]);

/** A tamper-proof, expiring token that names one object for one purpose. It is safe in a URL, and needs no record. */
export function issueToken(merchant: Merchant, purpose: string, subject: string, expiresAt: number): string {
  return `${merchant.id}~${merchant.vault.seal(`token ${purpose}`, JSON.stringify([subject, expiresAt]))}`;
}

type TokenCheck =
  | { kind: 'valid'; merchant: Merchant; subject: string; expiresAt: number }
  | { kind: 'expired'; merchant: Merchant; subject: string }
  | { kind: 'invalid' };

export async function checkToken(ctx: Context, purpose: string, token: string): Promise<TokenCheck> {
  const [merchantId = '', sealed, ...rest] = token.split('~');
  const merchant = sealed === undefined || rest.length > 0 ? undefined : await findMerchant(ctx, merchantId);
  const claims = merchant?.vault.tryUnseal(`token ${purpose}`, sealed ?? '');
  if (merchant === undefined || claims === undefined) return { kind: 'invalid' };
  const [subject, expiresAt] = claimsSchema.parse(JSON.parse(claims));
  return ctx.now() < expiresAt
    ? { kind: 'valid', merchant, subject, expiresAt }
    : { kind: 'expired', merchant, subject };
}
