// When card after card is refused in the same unknown words, the trouble is hardly the cards'.
import * as z from 'zod';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { branch, type Context } from '#lib/base/core/context.js';
import { DAY } from '#lib/base/core/time.js';
import type { Kind } from '#lib/base/records/kind.js';
import { read, update, upsert } from '#lib/base/records/store.js';
import type { Payment } from '#lib/payments/state.js';
import { openReview } from '#lib/reviews/steps.js';
import { planKind } from '../record.js';
import { revised } from '../revise.js';
import { numbered, type Plan } from '../state.js';
import { withDeclineHeld } from './outcomes.js';
import { chargesOf } from './state.js';

const CARDS_IN_A_RUN = 5;
/** After that a decline counts, so that a payer whose card really is refused does hear of it. */
const HOLDS_MAX = 2;
const GAP_MAX_MS = 4 * DAY;

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  said: z.string(),
  lastAt: z.number(),
  /** The first few, each on a card of its own. */
  charges: z.array(z.object({ planId: z.string(), number: z.int(), paymentId: z.string(), cardId: z.string() })),
});
type Run = z.infer<typeof stateSchema>;
type Charge = Run['charges'][number];

/** A merchant's latest scheduled charges, if all were refused alike. */
export const declineRunKind: Kind<Run> = { name: 'decline-run', schema: stateSchema };

/** One of the first, which counted as a decline. Charges are made by night, so its mail has not gone yet. */
async function takeBack(ctx: Context, merchant: Merchant, { planId, number, paymentId }: Charge): Promise<void> {
  await update(branch(ctx), planKind, { merchantId: merchant.id, id: planId }, (plan, now) => {
    const instalment = numbered(plan, number);
    const isDeclined = instalment?.status === 'declined' && instalment.arrears?.decline.code === 'declined';
    // One that is still being written has to look again.
    if (chargesOf(plan).charging?.paymentId === paymentId) return { state: { ...plan, workAt: now } };
    if (!isDeclined || instalment.declines !== 1 || plan.change) return undefined;
    const held = withDeclineHeld(plan, { ...instalment, arrears: undefined }, now);
    return revised(plan, { ...held, workAt: now }, { merchant, now });
  });
}

/** Notes how a plan's charge ended, and says whether to try it again without blaming the card. Safe to repeat. */
export async function holdsDecline(ctx: Context, merchant: Merchant, plan: Plan, payment: Payment): Promise<boolean> {
  const ref = { merchantId: merchant.id, id: 'spreedly' };
  const { charging, outage } = chargesOf(plan);
  const [{ status, decline }] = payment.attempts;
  if (charging === undefined || charging.changeId !== undefined) return false;
  if (status !== 'approved' && status !== 'declined') return false;
  if (decline?.code !== 'declined') {
    const known = await read(ctx, declineRunKind, ref);
    if (known?.state.charges.length)
      await update(ctx, declineRunKind, known, (run) => ({ state: { ...run, charges: [] } }));
    return false;
  }
  const said = decline.gatewayCode ?? '';
  const cardId = payment.paymentMethodId ?? plan.id;
  const { state: run } = await upsert(ctx, declineRunKind, ref, (known, now) => {
    const earlier = known?.said === said && now - known.lastAt < GAP_MAX_MS ? known.charges : [];
    const isNew = earlier.length < CARDS_IN_A_RUN && !earlier.some((one) => one.cardId === cardId);
    const added = isNew ? [{ planId: plan.id, number: charging.number, paymentId: payment.id, cardId }] : [];
    return { state: { ...ref, said, lastAt: now, charges: [...earlier, ...added] } };
  });
  const last = run.charges[CARDS_IN_A_RUN - 1];
  if (last === undefined) return false;
  if (last.paymentId === payment.id) {
    await openReview(ctx, {
      merchantId: merchant.id,
      type: 'unexplained_declines',
      subject: payment.id,
      objectId: payment.id,
      summary: `${CARDS_IN_A_RUN} cards in a row were refused with "${said}". Check the merchant's account at the gateway. Dues tries each card again after one day and after four, and tells its payer only then.`,
    });
    for (const charge of run.charges.slice(0, -1)) await takeBack(ctx, merchant, charge);
  }
  return (outage?.count ?? 0) < HOLDS_MAX;
}
