import { cardWatchKind } from '#lib/accounts/merchants/card-watch.js';
import { spreedlyOf } from '#lib/accounts/merchants/gateways.js';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { DAY, HOUR } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { cardsWithNews } from '#lib/gateways/spreedly/card-updates.js';
import { forgetAtGateway } from '../saved/forget.js';
import { paymentMethodKind } from '../saved/record.js';
import { hintAtCard, syncCard } from './steps.js';

/** Brings a saved card and its gateway's copy back in step, in whichever direction is due. */
export const paymentMethodWaker = onDue(paymentMethodKind, async (ctx, record) => {
  const merchant = await loadMerchant(ctx, record.state.merchantId);
  return record.state.toForget ? forgetAtGateway(ctx, merchant, record) : syncCard(ctx, merchant, record.state);
});

/** Reads one page. While there are more, it stays due. */
export const cardWatchWaker = onDue(cardWatchKind, async (ctx, record) => {
  const { merchantId, position } = record.state;
  const merchant = await loadMerchant(ctx, merchantId);
  const moveOn = (change: Partial<typeof record.state>): Promise<unknown> =>
    update(ctx, cardWatchKind, record, (watch) =>
      watch.position?.after === position?.after ? { state: { ...watch, ...change } } : undefined,
    );
  if (merchant.spreedly?.cardUpdates === undefined) return moveOn({ dueAt: undefined });

  const account = merchant.spreedly.environmentKey;
  const after = position?.account === account ? position.after : undefined;
  const page = await cardsWithNews(spreedlyOf(ctx, merchant), after);
  for (const token of page?.tokens ?? []) await hintAtCard(ctx, merchantId, token);
  if (page?.next !== undefined && page.next !== after) return moveOn({ position: { account, after: page.next } });
  return moveOn({ dueAt: ctx.now() + (page ? DAY : 6 * HOUR) });
});
