import * as z from 'zod';
import { declineLimitOf, declineLimitReplies, ipSchema } from '#lib/accounts/keys/decline-limit.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import type { Context } from '#lib/base/core/context.js';
import { cleanEmail } from '#lib/base/core/email.js';
import { customerSchema, declineSchema, text } from '#lib/base/core/fields.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { created, ok } from '#lib/base/http/route.js';
import { list, listIds } from '#lib/base/records/list.js';
import { isReplay, read } from '#lib/base/records/store.js';
import { confirmFields, confirmReplyFields } from './confirm.js';
import { newCardSchema } from './new-card.js';
import { customerKey, paymentMethodKind, paymentMethodSchema, paymentMethodView } from './record.js';
import { saveNewCard, verifySavedCard } from './save.js';
import { loadCard } from './steps.js';

const tag = 'Saved cards';

/** An address with litter is stored cleaned, but was stored as typed by an earlier release. */
async function addressInUse(ctx: Context, merchantId: string, email: string): Promise<string> {
  const [typed, cleaned] = [email.toLowerCase(), cleanEmail(email).toLowerCase()];
  if (typed === cleaned) return typed;
  const key = customerKey(cleaned);
  const { data } = await listIds(ctx, paymentMethodKind, { merchantId, from: key, to: `${key}~`, limit: 1 });
  return data.length > 0 ? cleaned : typed;
}

export const paymentMethodRoutes = [
  merchantRoute(
    {
      operation: 'createPaymentMethod',
      method: 'POST',
      path: '/payment-methods',
      tag,
      summary: 'Save a card without charging it',
      scope: 'write',
      body: z.strictObject({
        customer: customerSchema,
        source: newCardSchema,
        ip: ipSchema,
        forPlan: z.boolean().optional().describe('The card is to pay a plan, so Spreedly verifies it for instalments.'),
        ...confirmFields,
      }),
      replies: {
        201: paymentMethodSchema,
        402: z.object({ decline: declineSchema, ...confirmReplyFields }),
        ...declineLimitReplies,
      },
    },
    async ({ ctx, caller, merchant, body: { customer, source, ip, forPlan, ...confirming }, idSeed, request }) => {
      const ref = { merchantId: merchant.id, id: merchant.vault.id('pm', idSeed) };
      const earlier = await read(ctx, paymentMethodKind, ref);
      if (earlier && isReplay(earlier, request)) return created(paymentMethodView(earlier.state));
      const verifying = { ip, forPlan: forPlan === true || undefined };
      const saved = await declineLimitOf(ctx, caller, merchant, { customer, ip }).around(() =>
        saveNewCard(ctx, merchant, { id: ref.id, customer, source, request, verifying, confirming }),
      );
      return created(paymentMethodView(saved));
    },
  ),
  merchantRoute(
    {
      operation: 'verifyPaymentMethod',
      method: 'POST',
      path: '/payment-methods/{id}/verify',
      tag,
      summary: 'Ask the issuer whether a saved Spreedly card is still good',
      scope: 'write',
      replies: { 200: paymentMethodSchema, 402: z.object({ decline: declineSchema }) },
    },
    async ({ ctx, merchant, params }) => ok(paymentMethodView(await verifySavedCard(ctx, merchant, params))),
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
      const key = customerKey(customerId ?? (await addressInUse(ctx, params.merchantId, email)));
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
];
