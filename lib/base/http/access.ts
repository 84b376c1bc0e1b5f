import * as z from 'zod';
import { notFound, Problem } from '../core/problem.js';

export const SCOPES = ['read', 'write', 'refund', 'events:read', 'events:append', 'admin'] as const;
export const scopeSchema = z.enum(SCOPES);
export type Scope = z.infer<typeof scopeSchema>;

/** What makes a key a console session: the key that signed the person in, and whom it said the person is. */
export const sessionSchema = z.object({
  issuedBy: z.string(),
  user: z.object({ id: z.string(), name: z.string().optional() }).optional(),
});

export interface Caller {
  /** Shown as the `actor` of the events that it causes. */
  actor: string;
  scopes: Scope[];
  /** Without it the caller serves every merchant. */
  merchantId?: string;
  expiresAt?: number;
  /** A browser's token opens this one path and no other. */
  onlyPath?: string;
  /** Absent for a token. */
  keyId?: string;
  session?: z.infer<typeof sessionSchema>;
  /** What a sign-in link's token can be exchanged for. */
  grant?: string;
}

export function hasScope({ scopes }: Caller, scope: Scope): boolean {
  return scopes.includes('admin') || scopes.includes(scope) || (scope === 'events:read' && scopes.includes('read'));
}

export function requireScope(caller: Caller, scope: Scope): void {
  if (!hasScope(caller, scope))
    throw new Problem(403, 'insufficient_scope', `This needs a key with the ${scope} scope.`);
}

/** Another merchant's data looks exactly like data that does not exist. */
export function requireMerchant(caller: Caller, merchantId: string): void {
  if (caller.merchantId !== undefined && caller.merchantId !== merchantId) throw notFound('merchant');
}

export function requirePlatform(caller: Caller): void {
  if (caller.merchantId !== undefined) {
    throw new Problem(403, 'platform_key_required', 'This needs a key that is not limited to one merchant.');
  }
}
