// From a card to the plans that have had it. A plan is listed before it reads its card's standing, and whoever stops
// a card does so before reading this list, so one of the two always sees the other.
import type { Context } from '#lib/base/core/context.js';
import type { Ref } from '#lib/base/records/kind.js';
import type { Page } from '#lib/base/records/list.js';

const FORMAT = 1;

const partitionOf = ({ merchantId, id }: Ref): string => `card-plans#${merchantId}#${id}`;

/** `cardIds` are fingerprints, or saved cards' ids. Safe to repeat. */
export function listPlanUnder(ctx: Context, plan: Ref, cardIds: string[]): Promise<void> {
  const put = cardIds.map((id) => ({ pk: partitionOf({ ...plan, id }), sk: plan.id, format: FORMAT }));
  return ctx.table.writeMany({ put });
}

/** Some may have ended, changed their card, or never been made. */
export async function plansOfCard(ctx: Context, card: Ref, limit: number, after?: string): Promise<Page<string>> {
  const { items } = await ctx.table.query({ partition: partitionOf(card), from: after && `${after}!`, limit });
  const data = items.map(({ sk }) => sk);
  return { data, nextCursor: data.length === limit ? (data.at(-1) ?? null) : null };
}
