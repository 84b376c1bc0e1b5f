// How a discount is laid over a plan's instalments, for both engines.
import { sumAmounts } from '#lib/base/core/money.js';
import { inDueOrder, isOpen, type Plan, type Step } from '../state.js';

/** Each open instalment gives its share, and the first ones the odd cents. Nothing if too little is left. */
export function stepsToDiscount(plan: Plan, amount: number): Step[] | undefined {
  const open = inDueOrder(plan.instalments.filter(isOpen));
  const total = sumAmounts(open);
  if (amount > total) return undefined;
  const shares = open.map((one) => ({ one, amount: Number((BigInt(amount) * BigInt(one.amount)) / BigInt(total)) }));
  const odd = amount - sumAmounts(shares);
  return shares.flatMap(({ one: { number, dueOn, amount: owed }, amount: share }, i): Step[] => {
    const off = share + Number(i < odd);
    if (off === owed) return [{ do: 'close', number, closing: { reason: 'removed' }, off }];
    return off === 0 ? [] : [{ do: 'set', number, dueOn, amount: owed - off, off }];
  });
}

/** Counts the step that has just been done. What was given cannot be put back without the payer's leave. */
export function withDiscountTaken<P extends Plan>(plan: P): P {
  const { discount, steps: [step] = [] } = plan.change ?? {};
  const off = step && 'off' in step ? step.off : undefined;
  if (discount === undefined || off === undefined) return plan;
  const { index, ...given } = discount;
  const { discounts = [] } = plan;
  const amount = (discounts[index]?.amount ?? 0) + off;
  return {
    ...plan,
    agreedTotal: plan.agreedTotal - off,
    discounts: [...discounts.slice(0, index), { ...given, amount }],
  };
}

/** The card got to an instalment first, so its share goes to the others. Nothing if too little is left to pay. */
export function spreadAgain<P extends Plan>(plan: P): P | undefined {
  const { change } = plan;
  if (change?.discount === undefined) return undefined;
  const steps = stepsToDiscount(plan, change.discount.amount - (plan.discounts?.[change.discount.index]?.amount ?? 0));
  return steps && { ...plan, change: { ...change, steps } };
}
