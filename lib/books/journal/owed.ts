// What each live plan is still owed. The plans are packed into a fixed number of items, so one query reads them all.
import pMap from 'p-map';
import * as z from 'zod';
import { groupBy } from '#lib/base/core/chunks.js';
import type { Context } from '#lib/base/core/context.js';
import { unavailable } from '#lib/base/core/problem.js';
import { isSame } from '#lib/base/core/same.js';
import { readRefs } from '#lib/base/records/list.js';
import type { Item, Key, Position } from '#lib/base/records/table.js';
import { emailKey } from '#lib/payers/search/terms.js';
import { planKind } from '#lib/plans/record.js';
import { isOwed, type Plan } from '#lib/plans/state.js';
import { pack, unpack } from './shelves.js';

const FORMAT = 1;
/** The last digits of a plan's id choose its item. With 4,000 live plans, each is one or two write units. */
const DIGITS = 2;
const ITEMS_AT_ONCE = 20;
const ROUNDS_MAX = 20;

const owedSchema = z.object({
  planId: z.string(),
  /** The digest of the payer's address. */
  family: z.string(),
  currency: z.string(),
  program: z.string().optional(),
  due: z.array(z.tuple([z.string(), z.int()])),
});
export type Owed = z.infer<typeof owedSchema>;

const partitionOf = (merchantId: string): string => `journal-owed#${merchantId}`;
const keyOf = ({ merchantId, id }: Plan): Key => ({ pk: partitionOf(merchantId), sk: id.slice(-DIGITS) });
const opened = (item: Item | undefined): Owed[] => (item ? unpack(owedSchema, String(item.plans)) : []);

function owedOf({ id, customer, currency, program, instalments }: Plan): Owed | undefined {
  const due = instalments.filter(isOwed).map(({ dueOn, amount }): [string, number] => [dueOn, amount]);
  return due.length === 0 ? undefined : { planId: id, family: emailKey(customer.email), currency, program, due };
}

/** Tries to write what the item lacks of these plans. Returns those that it lacked. */
async function amend(ctx: Context, item: Item | undefined, plans: Plan[]): Promise<Plan[]> {
  const stored = new Map(opened(item).map((owed) => [owed.planId, owed]));
  const stale = plans.filter((plan) => !isSame(owedOf(plan), stored.get(plan.id)));
  const [first] = stale;
  if (first === undefined) return [];
  for (const { id } of stale) stored.delete(id);
  const all = [...stored.values(), ...stale.flatMap((plan) => owedOf(plan) ?? [])];
  const version = Number(item?.version ?? 0);
  await ctx.table.put({ ...keyOf(first), format: FORMAT, version: version + 1, plans: pack(all) }, version);
  return stale;
}

/** Whoever writes, or loses a write, then reads both sides again, so an older reading cannot be the one that stays. */
export async function noteOwed(ctx: Context, known: Plan[]): Promise<void> {
  let plans = known;
  for (let round = 0; plans.length > 0; round += 1) {
    if (round === ROUNDS_MAX) throw unavailable('busy', 'The journal is busy. Try again.');
    const groups = groupBy(plans, (plan) => keyOf(plan).sk);
    const keys = [...groups.values()].flatMap((group) => group.slice(0, 1).map(keyOf));
    const items = new Map((await ctx.table.getMany(keys)).map((item) => [item.sk, item]));
    const stale = await pMap(groups, ([sk, group]) => amend(ctx, items.get(sk), group), { concurrency: ITEMS_AT_ONCE });
    plans = await readRefs(ctx, planKind, stale.flat());
  }
}

export async function readOwed(ctx: Context, merchantId: string): Promise<Owed[]> {
  const all: Owed[] = [];
  let after: Position | undefined;
  do {
    const { items, next } = await ctx.table.query({
      partition: partitionOf(merchantId),
      limit: 16 ** DIGITS + 1,
      after,
    });
    all.push(...items.flatMap(opened));
    after = next;
  } while (after !== undefined);
  return all;
}
