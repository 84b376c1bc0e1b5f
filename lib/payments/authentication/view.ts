import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { objectSchema } from '#lib/base/core/json.js';
import { instant } from '#lib/base/core/time.js';
import { AUTHENTICATION_TIME_MS, START_WITHIN_MS } from '#lib/gateways/spreedly/authentication-times.js';
import type { Payment } from '../state.js';
import { isAuthenticating } from './state.js';

export const authenticationViewSchema = z
  .object({
    status: z
      .enum(['pending', 'succeeded', 'failed', 'skipped', 'unfinished'])
      .describe("`skipped` is for a wallet's device token, which needs none."),
    flow: z.string().nullable().describe("Spreedly's word for how it went, such as `frictionless` or `challenge`."),
  })
  .meta({ id: 'Authentication', description: '3-D Secure, which comes before the charge.' });

export function authenticationView(payment: Payment): z.infer<typeof authenticationViewSchema> | null {
  if (payment.authentication === undefined) return null;
  const { status, flow = null } = payment.authentication;
  if (status === 'succeeded' || status === 'failed' || status === 'skipped') return { status, flow };
  return { status: isAuthenticating(payment) ? 'pending' : 'unfinished', flow };
}

/** The part of a next action that only 3-D Secure has. */
export const authenticateFields = {
  startBy: instantSchema.optional().describe("With `authenticate`: start Spreedly's lifecycle by then."),
  expiresAt: instantSchema.optional().describe('With `authenticate`: the payment then fails, and frees its order.'),
  finalize: objectSchema.optional().describe("After the step `complete`: pass this to the event's `finalize`."),
};

export function authenticateAction(
  payment: Payment,
): { type: 'authenticate'; transactionToken: string; startBy: string; expiresAt: string } | undefined {
  const { token: transactionToken, pendingAt } = payment.authentication ?? {};
  if (!isAuthenticating(payment) || transactionToken === undefined || pendingAt === undefined) return undefined;
  return {
    type: 'authenticate',
    transactionToken,
    startBy: instant(pendingAt + START_WITHIN_MS),
    expiresAt: instant(payment.createdAt + AUTHENTICATION_TIME_MS),
  };
}
