// The record of what a payer agreed to: made when a card is attached, and when the total is raised with their leave.

import * as z from 'zod';
import { cardSchema, instantSchema } from '#lib/base/core/fields.js';
import { isSame } from '#lib/base/core/same.js';
import { HOUR, instant } from '#lib/base/core/time.js';
import { isReleased } from './plan-card.js';
import { type Agreement, inDueOrder, isOwed, type Plan, totalOf } from './state.js';

/** The first, and the latest. The event log has the others. */
export const AGREEMENTS_KEPT = 10;

/** Another card, or the same one given again after it was deleted. More details of the same card are neither. */
export function hasNewCard({ card: was }: Plan, { card }: Plan): boolean {
  if (card === undefined || card.unusable || isReleased(was, card)) return false;
  if (was === undefined || was.unusable) return true;
  const differs = (a?: string | null, b?: string | null): boolean => Boolean(a && b && a !== b);
  return differs(was.card.last4, card.card.last4);
}

export function withAgreement(before: Plan, after: Plan, now: number): Plan {
  if (after.autopay === false && after.agreedTotal <= before.agreedTotal) return after;
  const isOnPage = after.card?.checkoutId !== undefined && after.card.checkoutId !== before.card?.checkoutId;
  if (!isOnPage && !hasNewCard(before, after) && after.agreedTotal <= before.agreedTotal) return after;
  const agreement: Agreement = {
    at: now,
    by: isOnPage ? 'payer' : (before.change?.by ?? 'gateway'),
    total: totalOf(after),
    card: after.card?.card ?? null,
    terms: inDueOrder(after.instalments.filter(isOwed)).map(({ dueOn, amount }) => [dueOn, amount]),
  };
  const kept = [...(after.agreements ?? [])];
  const last = kept.at(-1);
  // The schedule can show a card before the payer who typed it is back.
  if (isOnPage && last?.by === 'gateway' && now - last.at < HOUR && isSame(last.card?.last4, agreement.card?.last4))
    kept.pop();
  if (kept.push(agreement) > AGREEMENTS_KEPT) kept.splice(1, 1);
  return { ...after, agreements: kept };
}

export const agreementSchema = z
  .object({
    agreedAt: instantSchema,
    agreedBy: z.string().describe('`payer` on their own page, `key:<id>` through the API, or `gateway` in its portal.'),
    total: z.int(),
    card: cardSchema.nullable(),
    instalments: z.array(z.object({ dueOn: z.iso.date(), amount: z.int() })).describe('What was then still owed.'),
  })
  .meta({ id: 'Agreement' });

export function agreementView({ at, by, total, card, terms }: Agreement): z.infer<typeof agreementSchema> {
  const instalments = terms.map(([dueOn, amount]) => ({ dueOn, amount }));
  return { agreedAt: instant(at), agreedBy: by, total, card, instalments };
}
