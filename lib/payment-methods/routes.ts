import * as z from 'zod';
import { customerSchema, declineSchema, text } from '../core/fields.js';
import { Problem, unavailable } from '../core/problem.js';
import { pageSchema, pagingFields, viewPage } from '../http/paging.js';
import { created, ok } from '../http/route.js';
import { gatewayOf } from '../merchants/gateways.js';
import { merchantRoute } from '../merchants/merchant-route.js';
import { list } from '../records/list.js';
import { create, isReplay, read, update } from '../records/store.js';
import { browserTokenSchema, storeCard } from './card-token.js';
import {
  customerKey,
  type PaymentMethod,
  paymentMethodKind,
  paymentMethodSchema,
  paymentMethodView,
} from './record.js';
import { loadCard } from './steps.js';

const tag = 'Saved cards';

export const paymentMethodRoutes = [
  merchantRoute(
    {
      operation: 'createPaymentMethod',
      method: 'POST',
      path: '/payment-methods',
      tag,
      summary: 'Save a card without charging it',
      scope: 'write',
      body: z.strictObject({ customer: customerSchema, source: z.strictObject({ oneTimeToken: browserTokenSchema }) }),
      replies: { 201: paymentMethodSchema, 402: z.object({ decline: declineSchema }) },
    },
    async ({ ctx, merchant, body: { customer, source }, idSeed, request }) => {
      const ref = { merchantId: merchant.id, id: merchant.vault.id('pm', idSeed) };
      const earlier = await read(ctx, paymentMethodKind, ref);
      if (earlier && isReplay(earlier, request)) return created(paymentMethodView(earlier.state));

      const provider = 'sportspay';
      const outcome = await gatewayOf(ctx, merchant, provider).saveCard(source.oneTimeToken);
      if (outcome.kind === 'unavailable')
        throw unavailable('gateway_unreachable', 'The card was not saved. Try again with a new token.');
      if (outcome.kind === 'declined')
        throw new Problem(402, 'card_declined', outcome.decline.message, { decline: outcome.decline });
      const storedCard = storeCard(merchant.vault, outcome.held);
      const state: PaymentMethod = { ...ref, createdAt: ctx.now(), status: 'active', provider, customer, storedCard };
      const saved = await create(ctx, paymentMethodKind, { state, events: ['payment_method.saved'] }, { request });
      return created(paymentMethodView(saved.state));
    },
  ),
  merchantRoute(
    {
      operation: 'listPaymentMethods',
      method: 'GET',
      path: '/payment-methods',
      tag,
      summary: "List a customer's saved cards",
      scope: 'read',
      query: z
        .strictObject({ ...pagingFields, customerId: text(100).optional(), email: text(254).optional() })
        .refine(
          ({ customerId, email }) => (customerId === undefined) !== (email === undefined),
          'Give either customerId or email',
        ),
      replies: { 200: pageSchema(paymentMethodSchema) },
    },
    async ({ ctx, params, query: { customerId, email = '', ...paging } }) => {
      const key = customerKey(customerId ?? email.toLowerCase());
      const range = customerId === undefined ? { from: key, to: `${key}~` } : { group: key };
      const page = await list(ctx, paymentMethodKind, { ...params, ...range, ...paging });
      return ok(viewPage({ ...page, data: page.data.filter(({ status }) => status !== 'deleted') }, paymentMethodView));
    },
  ),
  merchantRoute(
    {
      operation: 'getPaymentMethod',
      method: 'GET',
      path: '/payment-methods/{id}',
      tag,
      summary: 'Read a saved card',
      scope: 'read',
      replies: { 200: paymentMethodSchema },
    },
    async ({ ctx, params }) => ok(paymentMethodView((await loadCard(ctx, params)).state)),
  ),
  merchantRoute(
    {
      operation: 'deletePaymentMethod',
      method: 'DELETE',
      path: '/payment-methods/{id}',
      tag,
      summary: 'Delete a saved card',
      description: 'Earlier payments can still be refunded. A SportsPay plan that has the card goes on using it.',
      scope: 'write',
      replies: { 200: paymentMethodSchema },
    },
    async ({ ctx, params }) => {
      const { state } = await update(ctx, paymentMethodKind, await loadCard(ctx, params), (method) => {
        if (method.status === 'deleted') return undefined;
        const storedCard = { ...method.storedCard, sealedToken: undefined };
        return { state: { ...method, status: 'deleted' as const, storedCard }, events: ['payment_method.deleted'] };
      });
      return ok(paymentMethodView(state));
    },
  ),
];
