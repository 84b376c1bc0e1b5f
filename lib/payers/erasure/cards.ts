// Which plans still need a customer's saved card. This asks the card itself, since the index of customers lags.
import type { Context } from '#lib/base/core/context.js';
import type { Ref } from '#lib/base/records/kind.js';
import { readMany } from '#lib/base/records/list.js';
import { plansOfCard } from '#lib/plans/card-plans.js';
import { planKind } from '#lib/plans/record.js';
import type { Plan } from '#lib/plans/state.js';

const PLANS_PER_PAGE = 100;

const needs = ({ card, change, endedAt }: Plan, id: string): boolean =>
  endedAt === undefined &&
  [card, ...(change?.steps ?? []).map((step) => (step.do === 'card' ? step.card : undefined))].some(
    (one) => one?.paymentMethodId === id && !one.unusable,
  );

export async function livePlansOf(ctx: Context, card: Ref): Promise<string[]> {
  const live: string[] = [];
  let after: string | undefined;
  do {
    const { data, nextCursor } = await plansOfCard(ctx, card, PLANS_PER_PAGE, after);
    const plans = await readMany(ctx, planKind, card.merchantId, data);
    live.push(...plans.filter((plan) => needs(plan, card.id)).map(({ id }) => id));
    after = nextCursor ?? undefined;
  } while (after !== undefined);
  return live;
}
