import pMap from 'p-map';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { hintAtExport } from '#lib/cards/exports/hints.js';
import { hintAtCard } from '#lib/cards/updates/steps.js';
import { type Hint, readCallback } from '#lib/gateways/spreedly/callbacks.js';
import { hintAtPayment } from '../hints.js';
import type { NotificationReader } from './consumer.js';

const CONCURRENCY = 5;

function follow(ctx: Context, merchant: Merchant, hint: Hint): Promise<unknown> {
  if (hint.about === 'payment') return hintAtPayment(ctx, merchant, hint);
  return hint.about === 'card'
    ? hintAtCard(ctx, merchant.id, hint.token)
    : hintAtExport(ctx, merchant.id, hint.callbackUrl);
}

export const readSpreedlyCallback: NotificationReader = async (ctx, merchant, body) => {
  if (merchant.secrets.spreedly === undefined) return;
  const { signingSecret } = merchant.secrets.spreedly;
  const entries = readCallback(body, signingSecret);
  // Only a payment's callback is known always to be signed.
  const accepted = entries.filter(
    ({ hint, signature }) =>
      signature === 'valid' || (signature === 'absent' && (signingSecret === undefined || hint?.about !== 'payment')),
  );
  if (entries.length === 0 || accepted.length < entries.length) {
    ctx.log.warn('A Spreedly callback was unreadable or wrongly signed; polling will find any news', {
      merchantId: merchant.id,
    });
  }
  const distinct = new Map(accepted.flatMap(({ hint }) => (hint ? [[JSON.stringify(hint), hint] as const] : [])));
  await pMap(distinct.values(), (hint) => follow(branch(ctx), merchant, hint), { concurrency: CONCURRENCY });
};
