import * as z from 'zod';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { amountSchema } from '#lib/base/core/fields.js';
import { formatMoney, sumAmounts } from '#lib/base/core/money.js';
import { invalid } from '#lib/base/core/problem.js';
import { answerFor, editReplies } from '../answers.js';
import { changePlan } from '../changes.js';
import { type Edit, endedProblem } from '../edits.js';
import { reasonSchema } from '../note.js';
import { isOpen } from '../state.js';
import { stepsToDiscount } from './apply.js';
import { DISCOUNTS_MAX } from './state.js';

function discount({ amount, reason }: { amount: number; reason: string }): Edit {
  return (plan, at) => {
    const problem = endedProblem(plan);
    if (problem) return problem;
    const index = plan.discounts?.length ?? 0;
    if (index >= DISCOUNTS_MAX)
      return invalid('', `A plan has at most ${DISCOUNTS_MAX} discounts`, 'too_many_discounts');
    const steps = stepsToDiscount(plan, amount);
    if (steps) return { type: 'discount', steps, discount: { amount, reason, at, index } };
    const open = formatMoney(sumAmounts(plan.instalments.filter(isOpen)), plan.currency);
    return invalid('amount', `Only ${open} is left to pay. Take that off, and refund the rest`, 'discount_too_large');
  };
}

export const discountRoute = merchantRoute(
  {
    operation: 'discountPlan',
    method: 'POST',
    path: '/plans/{id}/discount',
    tag: 'Plans',
    summary: 'Take an amount off what is unpaid',
    description:
      'Each unpaid instalment falls by its share. The payer is mailed the new amounts, and never the reason.',
    scope: 'write',
    body: z.strictObject({ amount: amountSchema, reason: reasonSchema }),
    replies: editReplies,
  },
  async ({ ctx, merchant, params, body, request }) =>
    answerFor(await changePlan(ctx, merchant, params.id, discount(body), request)),
);
