import * as z from 'zod';
import type { Merchant } from '#lib/accounts/merchants/merchant.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import type { Context } from '#lib/base/core/context.js';
import { amountSchema, text } from '#lib/base/core/fields.js';
import { Problem } from '#lib/base/core/problem.js';
import { created, ok } from '#lib/base/http/route.js';
import { isReplay, load, read, update } from '#lib/base/records/store.js';
import { releaseCard, stopCard } from '#lib/cards/standing/disputes.js';
import { standingRef } from '#lib/cards/standing/record.js';
import { cardReleased, decided, disputed } from '#lib/payments/disputes/rules.js';
import { disputeOutcomeSchema } from '#lib/payments/disputes/state.js';
import { disputeViewSchema, disputeViews } from '#lib/payments/disputes/view.js';
import { paymentKind } from '#lib/payments/record.js';
import type { Payment } from '#lib/payments/state.js';
import { paymentSchema, paymentView } from '#lib/payments/view.js';
import { changePlan } from '#lib/plans/changes.js';
import { endedProblem, pause } from '#lib/plans/edits.js';
import { planKind } from '#lib/plans/record.js';
import type { Plan } from '#lib/plans/state.js';

const shared = { method: 'POST', tag: 'Payments', scope: 'write' } as const;

/** A schedule's charge may not say which card it was on, and is then taken to be on its plan's. */
async function cardsOf(ctx: Context, payment: Payment): Promise<{ ids: string[]; unnamedOn?: Plan }> {
  const { merchantId, planId, storedCard, paymentMethodId } = payment;
  const plan = planId === undefined ? undefined : (await read(ctx, planKind, { merchantId, id: planId }))?.state;
  const last4 = storedCard?.card.last4 ?? undefined;
  const planCard = last4 === undefined || (plan?.card?.card.last4 ?? last4) === last4 ? plan?.card : undefined;
  const refs = [{ ...storedCard, paymentMethodId }, planCard].map((card) => standingRef(merchantId, card));
  const ids = [...new Set(refs.flatMap((ref) => ref?.id ?? []))];
  return { ids, unnamedOn: planCard && refs[1] === undefined ? plan : undefined };
}

/** A card that cannot be told from others has no standing, so its plan is paused instead. */
async function stopCharges(ctx: Context, merchant: Merchant, payment: Payment): Promise<string[]> {
  const { ids, unnamedOn } = await cardsOf(ctx, payment);
  if (unnamedOn && !endedProblem(unnamedOn)) await changePlan({ ...ctx, trail: [] }, merchant, unnamedOn.id, pause);
  await Promise.all(ids.map((id) => stopCard(ctx, { merchantId: merchant.id, id }, payment.id)));
  return ids;
}

export const disputeRoutes = [
  merchantRoute(
    {
      ...shared,
      operation: 'createDispute',
      path: '/payments/{id}/disputes',
      summary: 'Record a chargeback that the club has heard of',
      description:
        'It lowers `refundableAmount`, and stops every plan on this card until `release-card`. Dues sends the gateway no answer to it.',
      body: z.strictObject({
        amount: amountSchema.optional().describe('As in the letter. The default is `refundableAmount`.'),
        reason: text(200).optional(),
      }),
      replies: { 201: disputeViewSchema },
    },
    async ({ ctx, merchant, params, body, request }) => {
      const record = await load(ctx, paymentKind, params);
      const asked = { ...body, requestKey: request?.key };
      const trial = isReplay(record, request) ? undefined : disputed(record.state, asked, [], ctx.now());
      if (trial instanceof Problem) throw trial;
      // The card comes first, so that a crash cannot leave a chargeback on a card that is still charged.
      const cardIds = trial ? await stopCharges(ctx, merchant, record.state) : [];
      const rule = (payment: Payment, now: number): ReturnType<typeof disputed> =>
        disputed(payment, asked, cardIds, now);
      const { state } = await update(ctx, paymentKind, record, rule, { request });
      const index = state.disputes?.findLastIndex(({ requestKey }) => requestKey === request?.key) ?? -1;
      return created(disputeViews(state).at(index));
    },
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'resolveDispute',
      path: '/payments/{id}/disputes/{disputeId}/resolve',
      summary: "Record a chargeback's outcome",
      description: '`won` gives the money back to the club. Either way the card stays stopped until `release-card`.',
      body: z.strictObject({ outcome: disputeOutcomeSchema }),
      replies: { 200: disputeViewSchema },
    },
    async ({ ctx, params: { disputeId, ...ref }, body, request }) => {
      const rule = (payment: Payment, now: number): ReturnType<typeof decided> =>
        decided(payment, disputeId, body.outcome, now);
      const { state } = await update(ctx, paymentKind, ref, rule, { request });
      return ok(disputeViews(state).find(({ id }) => id === disputeId));
    },
  ),
  merchantRoute(
    {
      ...shared,
      operation: 'releaseCard',
      path: '/payments/{id}/release-card',
      summary: "Let a disputed payment's card be charged again",
      description: "Each plan's payer is told first. A chargeback on another of the card's payments still stops it.",
      replies: { 200: paymentSchema },
    },
    async ({ ctx, merchant, params, request }) => {
      const record = await load(ctx, paymentKind, params);
      if (isReplay(record, request)) return ok(paymentView(record.state));
      // With its present cards too, in case recording the chargeback got no further than stopping them.
      const ids = new Set([...(record.state.stoppedCards ?? []), ...(await cardsOf(ctx, record.state)).ids]);
      await Promise.all([...ids].map((id) => releaseCard(ctx, { merchantId: merchant.id, id }, params.id)));
      return ok(paymentView((await update(ctx, paymentKind, record, cardReleased, { request })).state));
    },
  ),
];
