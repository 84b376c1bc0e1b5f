// A small item for each plan that is still owed something. There are as many as live plans, whatever the club's history.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { readRefs } from '#lib/base/records/list.js';
import type { Item, Key, Position } from '#lib/base/records/table.js';
import { emailKey } from '#lib/payers/search/terms.js';
import { planKind } from '#lib/plans/record.js';
import { isOwed, type Plan } from '#lib/plans/state.js';

const FORMAT = 1;
const ITEMS_PER_QUERY = 2_000;
const ROUNDS_MAX = 5;

const owedSchema = z.object({
  planId: z.string(),
  /** The digest of the payer's address. */
  family: z.string(),
  currency: z.string(),
  program: z.string().optional(),
  due: z.array(z.tuple([z.string(), z.int()])),
});
export type Owed = z.infer<typeof owedSchema>;

const partitionOf = (merchantId: string): string => `owed#${merchantId}`;
const keyOf = ({ merchantId, id }: Plan): Key => ({ pk: partitionOf(merchantId), sk: id });

function textOf({ id, customer, currency, program, instalments }: Plan): string | undefined {
  const due = instalments.filter(isOwed).map(({ dueOn, amount }): [string, number] => [dueOn, amount]);
  const owed: Owed = { planId: id, family: emailKey(customer.email), currency, program, due };
  return due.length === 0 ? undefined : JSON.stringify(owed);
}

/** Whoever writes an item then reads its plan again, so an older reading cannot be the one that stays. */
export async function noteOwed(ctx: Context, known: Plan[]): Promise<void> {
  let plans = known;
  if (plans.length === 0) return;
  const stored = new Map((await ctx.table.getMany(plans.map(keyOf))).map(({ sk, owed }) => [sk, owed]));
  for (let round = 0; round < ROUNDS_MAX; round += 1) {
    const stale = plans.filter((plan) => textOf(plan) !== stored.get(plan.id));
    if (stale.length === 0) return;
    const items = stale.map((plan): Item => ({ ...keyOf(plan), format: FORMAT, owed: textOf(plan) }));
    const remove = items.filter(({ owed }) => owed === undefined).map(({ pk, sk }) => ({ pk, sk }));
    await ctx.table.writeMany({ put: items.filter(({ owed }) => owed !== undefined), remove });
    for (const { sk, owed } of items) stored.set(sk, owed);
    plans = await readRefs(ctx, planKind, stale);
  }
}

export async function readOwed(ctx: Context, merchantId: string): Promise<Owed[]> {
  const all: Owed[] = [];
  let after: Position | undefined;
  do {
    const { items, next } = await ctx.table.query({
      partition: partitionOf(merchantId),
      limit: ITEMS_PER_QUERY,
      after,
    });
    all.push(...items.map(({ owed }) => owedSchema.parse(JSON.parse(String(owed)))));
    after = next;
  } while (after !== undefined);
  return all;
}
