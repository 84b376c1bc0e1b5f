import { DAY, HOUR } from '../core/time.js';
import { cardsWithNews } from '../gateways/spreedly/card-updates.js';
import { spreedlyOf } from '../merchants/gateways.js';
import { loadMerchant } from '../merchants/merchant.js';
import { forgetAtGateway } from '../payment-methods/forget.js';
import { paymentMethodKind } from '../payment-methods/record.js';
import { update } from '../records/store.js';
import { onDue } from '../records/wake.js';
import { cardWatchKind } from './record.js';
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
