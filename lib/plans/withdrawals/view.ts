import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { sumAmounts } from '#lib/base/core/money.js';
import { instant } from '#lib/base/core/time.js';
import type { Withdrawal } from './state.js';

export const givingBackFields = {
  refund: z.int().describe('What goes back to cards.'),
  refundOffline: z.int().describe('What was paid offline, and the club must return by hand.'),
};

export const withdrawalViewSchema = z
  .object({
    status: z.enum(['running', 'completed', 'incomplete']).describe('`incomplete` has a review item.'),
    keep: z.int(),
    reason: z.string().nullable(),
    ...givingBackFields,
    notRefunded: z.int().describe('The part of `refund` that Dues could not give back.'),
    requestedAt: instantSchema,
  })
  .meta({ id: 'Withdrawal', description: 'Its amounts are 0 until the plan has been canceled.' });
export type WithdrawalView = z.infer<typeof withdrawalViewSchema>;

export function withdrawalView(withdrawal: Withdrawal): WithdrawalView {
  const { keep, reason = null, shares = [], refundOffline = 0, dueAt, interrupted } = withdrawal;
  const notRefunded = sumAmounts(shares.filter(({ end }) => end?.problem !== undefined));
  const refund = sumAmounts(shares.map(({ amount, end }) => ({ amount: end && !end.problem ? end.refunded : amount })));
  const ending = notRefunded > 0 || interrupted ? 'incomplete' : 'completed';
  const status = dueAt === undefined ? ending : 'running';
  return { status, keep, reason, refund, refundOffline, notRefunded, requestedAt: instant(withdrawal.at) };
}
