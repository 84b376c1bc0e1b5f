// Whether free text speaks of the person who is being erased.
import { withoutAccents } from '#lib/base/core/accents.js';
import type { Context } from '#lib/base/core/context.js';
import { readMany } from '#lib/base/records/list.js';
import { checkoutKind } from '#lib/checkouts/record.js';
import { paymentKind } from '#lib/payments/record.js';
import { planKind } from '#lib/plans/record.js';
import type { ObjectType } from '../search/items.js';
import { ERASED_TEXT } from './scrub.js';

export type Objects = { type: ObjectType; id: string }[];

const wordsOf = (text: string): string[] =>
  withoutAccents(text)
    .toLowerCase()
    .match(/[\p{L}\p{N}]+/gu) ?? [];

/** The words of each name that these objects still have, a player's too. */
async function namesIn(ctx: Context, merchantId: string, objects: Objects): Promise<string[][]> {
  const idsOf = (wanted: ObjectType): string[] => objects.flatMap(({ type, id }) => (type === wanted ? id : []));
  const [payments, checkouts, plans] = await Promise.all([
    readMany(ctx, paymentKind, merchantId, idsOf('payment')),
    readMany(ctx, checkoutKind, merchantId, idsOf('checkout')),
    readMany(ctx, planKind, merchantId, idsOf('plan')),
  ]);
  const names = [...payments, ...checkouts, ...plans].flatMap((one) => [one.customer.name, one.participant?.name]);
  return [...new Set(names)]
    .flatMap((name) => (name === undefined || name === ERASED_TEXT ? [] : [wordsOf(name)]))
    .filter((words) => words.length > 0);
}

export type Mentions = (text: string) => boolean;

/** By the address, or by a whole name. Call it while the objects have their names. */
export async function mentionsOf(ctx: Context, merchantId: string, email: string, objects: Objects): Promise<Mentions> {
  const names = await namesIn(ctx, merchantId, objects);
  return (text) => {
    const words = new Set(wordsOf(text));
    return (
      text.toLowerCase().includes(email.toLowerCase()) || names.some((name) => name.every((word) => words.has(word)))
    );
  };
}
