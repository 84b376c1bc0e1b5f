import { terminalFor } from '#lib/accounts/merchants/gateways.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import type { Context } from '#lib/base/core/context.js';
import type { SportsPay } from '#lib/gateways/sportspay/connection.js';
import { invoiceFor } from '#lib/gateways/sportspay/formats.js';
import type { SessionAnswer } from '#lib/gateways/sportspay/hosted.js';
import type { Sought } from '#lib/gateways/sportspay/query.js';
import type { Checkout } from './record.js';

export const SEALED_SESSION = 'hosted session';

export const secureIdOf = ({ vault }: Merchant, { session }: Checkout): string =>
  vault.unseal(SEALED_SESSION, session.sealedId);
export const hostedUrlOf = ({ vault }: Merchant, { session }: Checkout): string =>
  vault.unseal(SEALED_SESSION, session.sealedUrl);

/** Nothing if Dues no longer has the terminal that the page was opened on. */
export function lineOf(ctx: Context, merchant: Merchant, { session }: Checkout): SportsPay | undefined {
  return terminalFor(ctx, merchant, session.account);
}

export function askSession(
  ctx: Context,
  merchant: Merchant,
  checkout: Checkout,
  message: (line: SportsPay, session: { secureId: string; server: number }) => Promise<SessionAnswer>,
): Promise<SessionAnswer> {
  const line = lineOf(ctx, merchant, checkout);
  if (line === undefined) return Promise.resolve({ kind: 'no_answer' });
  return message(line, { secureId: secureIdOf(merchant, checkout), server: checkout.session.server });
}

export function soughtOf({ id, session, createdAt }: Checkout): Sought {
  return { reference: session.reference, invoice: session.invoice ?? invoiceFor(id), since: createdAt };
}
