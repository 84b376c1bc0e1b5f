// A card's token means something only to the terminal or environment that made it.
import { onAccount } from '#lib/accounts/merchants/former-accounts.js';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { Problem } from '#lib/base/core/problem.js';
import type { PaymentMethod } from './record.js';

type Saved = Pick<PaymentMethod, 'provider' | 'account'>;

/** The merchant on the account that holds this card. */
export const holderOf = (merchant: Merchant, { provider, account }: Saved): Merchant =>
  account === undefined ? merchant : onAccount(merchant, { provider, account });

/** The gateway's own refusal would come only with the charge, and would read to the payer as a decline. */
export function checkAccount(
  { account }: Saved,
  chargedOn: string | undefined,
  remedy = 'Ask for the card again.',
): void {
  if (account === undefined || chargedOn === undefined || account === chargedOn) return;
  const detail = `This card was saved on the gateway account ${account}, and cannot be charged on ${chargedOn}. ${remedy}`;
  throw new Problem(422, 'payment_method_unusable', detail);
}
