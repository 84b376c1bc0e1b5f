import * as z from 'zod';
import { spreedlySettingsOf } from '#lib/accounts/merchants/gateways.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { unavailable } from '#lib/base/core/problem.js';
import { ok } from '#lib/base/http/route.js';
import { inquiryResultSchema } from '#lib/gateways/spreedly/card-updates.js';
import { holderOf } from '../saved/account.js';
import { paymentMethodSchema, paymentMethodView } from '../saved/record.js';
import { loadSpreedlyCard } from '../saved/save.js';
import { refreshCard } from './steps.js';

export const cardUpdateRoutes = [
  merchantRoute(
    {
      operation: 'refreshPaymentMethod',
      method: 'POST',
      path: '/payment-methods/{id}/refresh',
      tag: 'Saved cards',
      summary: 'Ask Visa for news of a saved Spreedly card',
      scope: 'write',
      body: z.strictObject({
        region: z.enum(['NA', 'EU', 'LATAM']).optional().describe("The default is the merchant's, or else `NA`."),
      }),
      replies: {
        200: z.object({
          result: inquiryResultSchema,
          gatewayCode: z.string().nullable().describe('Why it was `rejected` or `not_eligible`.'),
          paymentMethod: paymentMethodSchema,
        }),
      },
    },
    async ({ ctx, merchant, params, body }) => {
      const region = body.region ?? spreedlySettingsOf(merchant).cardUpdates?.region ?? 'NA';
      const card = await loadSpreedlyCard(ctx, params);
      const { method, news } = await refreshCard(ctx, holderOf(merchant, card), card, region);
      if (news === undefined) throw unavailable('gateway_unreachable', "The card's network gave no answer. Try again.");
      return ok({
        result: news.result,
        gatewayCode: news.gatewayCode ?? null,
        paymentMethod: paymentMethodView(method),
      });
    },
  ),
];
