// A plan with `autopay: false` has a card only while its payer's own charge is under way.
import { branch } from '#lib/base/core/context.js';
import { update } from '#lib/base/records/store.js';
import { deleted } from '#lib/cards/saved/forget.js';
import { paymentMethodKind } from '#lib/cards/saved/record.js';
import type { PlanEngine } from './engine.js';
import type { Plan } from './state.js';

/** As with a deleted card, the token stays for refunds. */
export function withCardLetGo<P extends Plan>(plan: P, now: number): P {
  const { autopay, card, change, charges } = plan;
  const isInUse = charges !== undefined && (charges.charging !== undefined || change?.by === 'payer');
  if (autopay !== false || card === undefined || card.unusable?.reason === 'deleted' || isInUse) return plan;
  return { ...plan, card: { ...card, unusable: { reason: 'deleted', since: now } } };
}

/** Spreedly's card had to be saved to be charged. After a crash, the daily reconciliation's drive deletes it. */
export function forgettingCards(engine: PlanEngine): PlanEngine {
  return {
    ...engine,
    async drive(ctx, merchant, record) {
      const driven = await engine.drive(ctx, merchant, record);
      const { autopay, card, formerCard, merchantId } = driven.record.state;
      const gone = autopay === false ? [formerCard, card?.unusable?.reason === 'deleted' ? card : undefined] : [];
      for (const id of gone.flatMap((one) => one?.paymentMethodId ?? []))
        await update(branch(ctx), paymentMethodKind, { merchantId, id }, deleted);
      return driven;
    },
  };
}
