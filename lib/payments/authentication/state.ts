// 3-D Secure comes before the charge, which stays `queued` meanwhile. So nothing here can leave money in doubt.
import * as z from 'zod';

export const authenticationSchema = z.object({
  /** `no_browser` waits for a payer's page of Dues to describe its browser, and `starting` for a worker. */
  status: z.enum(['no_browser', 'starting', 'pending', 'succeeded', 'skipped', 'failed']),
  /** Spreedly's token for it, which the charge then names in place of the card. */
  token: z.string().optional(),
  pendingAt: z.number().optional(),
  flow: z.string().optional(),
});
export type Authentication = z.infer<typeof authenticationSchema>;

interface Authenticating {
  authentication?: Authentication;
  attempts: [{ status: string }, ...unknown[]];
}

export function isAuthenticating({ authentication, attempts: [{ status }] }: Authenticating): boolean {
  return status === 'queued' && ['no_browser', 'starting', 'pending'].includes(authentication?.status ?? '');
}

/** No worker can take it further until the payer's browser has acted. */
export const awaitsBrowser = (payment: Authenticating): boolean =>
  isAuthenticating(payment) && payment.authentication?.status !== 'starting';
