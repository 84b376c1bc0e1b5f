// Stops the plans of a card that has been barred or deleted.
import pMap from 'p-map';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { isSame } from '#lib/base/core/same.js';
import { readRecords, update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';
import { sharedCardKind } from '#lib/cards/standing/record.js';
import { plansOfCard } from './card-plans.js';
import { engineOf } from './engines.js';
import { planKind } from './record.js';

export const PLANS_PER_STEP = 16;

/** Each plan reads its card's standing for itself, and one whose gateway is down is left with a timer. */
export async function recheckPlans(ctx: Context, merchant: Merchant, cardId: string, planIds: string[]): Promise<void> {
  const refs = [...new Set(planIds)].map((id) => ({ merchantId: merchant.id, id }));
  const affected = (await readRecords(ctx, planKind, refs)).filter(
    ({ state: { card, stage } }) => stage !== 'canceled' && [card?.fingerprint, card?.paymentMethodId].includes(cardId),
  );
  await pMap(affected, (record) => engineOf(record.state.provider).drive(branch(ctx), merchant, record), {
    concurrency: PLANS_PER_STEP,
  });
}

export const cardAlertWaker = onDue(sharedCardKind, async (ctx, record) => {
  const { merchantId, id, alert } = record.state;
  const { data, nextCursor: after } = await plansOfCard(ctx, record.state, PLANS_PER_STEP, alert?.after);
  await recheckPlans(ctx, await loadMerchant(ctx, merchantId), id, data);
  await update(ctx, sharedCardKind, record, (standing, now) =>
    isSame(standing.alert, alert)
      ? { state: { ...standing, alert: after === null ? undefined : { dueAt: now, after } } }
      : undefined,
  );
});
