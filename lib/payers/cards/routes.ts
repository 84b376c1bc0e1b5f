// Deleting a saved card lives here, above plans, because it stops the plans that the card pays.
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { SECOND } from '#lib/base/core/time.js';
import { ok } from '#lib/base/http/route.js';
import { update } from '#lib/base/records/store.js';
import { deleted } from '#lib/cards/saved/forget.js';
import { paymentMethodKind, paymentMethodSchema, paymentMethodView } from '#lib/cards/saved/record.js';
import { loadCard } from '#lib/cards/saved/steps.js';
import { alertPlans } from '#lib/cards/standing/record.js';
import { PLANS_PER_STEP, recheckPlans } from '#lib/plans/card-alerts.js';
import { listPlanUnder, plansOfCard } from '#lib/plans/card-plans.js';
import { objectsOfCustomer } from '../search/customers.js';

/** By then the request is over. The alert finishes what it could not. */
const ALERT_AFTER_MS = 30 * SECOND;

export const cardDeletionRoutes = [
  merchantRoute(
    {
      operation: 'deletePaymentMethod',
      method: 'DELETE',
      path: '/payment-methods/{id}',
      tag: 'Saved cards',
      summary: 'Delete a saved card',
      description:
        'Plans that it pays stop, and their payers are asked for another card. Earlier payments can still be refunded. A Spreedly card is redacted at Spreedly too.',
      scope: 'write',
      replies: { 200: paymentMethodSchema },
    },
    async ({ ctx, merchant, params }) => {
      const known = await loadCard(ctx, params);
      const card = { merchantId: merchant.id, id: known.state.id };
      // A plan of the first release is not listed under its card until it is next read.
      const own = await objectsOfCustomer(ctx, merchant.id, known.state.customer.email);
      await Promise.all(
        own.flatMap(({ type, id }) => (type === 'plan' ? listPlanUnder(ctx, { ...card, id }, [card.id]) : [])),
      );
      await alertPlans(ctx, card, ctx.now() + ALERT_AFTER_MS);
      const { state } = await update(ctx, paymentMethodKind, known, deleted);
      await recheckPlans(ctx, merchant, card.id, (await plansOfCard(ctx, card, PLANS_PER_STEP)).data);
      return ok(paymentMethodView(state));
    },
  ),
];
