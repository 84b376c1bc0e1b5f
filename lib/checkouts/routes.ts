import * as z from 'zod';
import { issueClientToken } from '#lib/accounts/keys/authenticate.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { Problem } from '#lib/base/core/problem.js';
import { HOUR } from '#lib/base/core/time.js';
import { accepted, created, ok } from '#lib/base/http/route.js';
import { load, update } from '#lib/base/records/store.js';
import { declineOf } from '#lib/gateways/declines.js';
import { orderProblemSchema } from '#lib/payments/orders/claim.js';
import { resolutionSchema } from '#lib/payments/resolve.js';
import { capture, resolveCheckout } from './capture.js';
import { checkoutRequestSchema, openCheckout } from './open.js';
import { checkoutKind } from './record.js';
import { canceled, captureBegun } from './rules.js';
import { checkoutSchema, checkoutView } from './view.js';
import { current } from './watchdog.js';

const tag = 'Checkouts';

export const checkoutRoutes = [
  merchantRoute(
    {
      operation: 'createCheckout',
      method: 'POST',
      path: '/checkouts',
      tag,
      summary: "Open SportsPay's payment page for a payer",
      scope: 'write',
      body: checkoutRequestSchema,
      replies: {
        201: checkoutSchema.extend({
          clientToken: z.string().describe('Lets a browser read this one checkout, until an hour after it expires.'),
        }),
        409: orderProblemSchema,
      },
    },
    async ({ ctx, merchant, body, idSeed, request }) => {
      const checkout = await openCheckout(ctx, merchant, merchant.vault.id('chk', idSeed), body, request);
      const path = `/v1/merchants/${merchant.id}/checkouts/${checkout.id}`;
      return created({
        ...checkoutView(ctx, merchant, checkout),
        clientToken: issueClientToken(merchant, path, checkout.expiresAt + HOUR),
      });
    },
  ),
  merchantRoute(
    {
      operation: 'getCheckout',
      method: 'GET',
      path: '/checkouts/{id}',
      tag,
      summary: 'Read a checkout',
      description: 'A page on an allowed origin may call this with the `clientToken` in place of a key.',
      scope: 'read',
      replies: { 200: checkoutSchema },
    },
    async ({ ctx, caller, merchant, params }) => {
      const { state } = await current({ ...ctx, actor: 'system' }, await load(ctx, checkoutKind, params));
      // A payer is never told that fraud is suspected, and it is the payer's browser that holds a client token.
      const isHidden = caller.onlyPath !== undefined && state.decline?.code === 'suspected_fraud';
      const shown = isHidden ? { ...state, decline: declineOf('declined', state.decline?.gatewayCode) } : state;
      return ok(checkoutView(ctx, merchant, shown));
    },
  ),
  merchantRoute(
    {
      operation: 'captureCheckout',
      method: 'POST',
      path: '/checkouts/{id}/capture',
      tag,
      summary: 'Keep the money of an authorized checkout',
      scope: 'write',
      replies: { 201: checkoutSchema, 202: checkoutSchema, 402: z.object({ checkout: checkoutSchema }) },
    },
    async ({ ctx, merchant, params, request }) => {
      const begun = await update(ctx, checkoutKind, params, captureBegun, { request });
      const checkout = checkoutView(ctx, merchant, (begun.changed ? await capture(ctx, merchant, begun) : begun).state);
      if (checkout.status === 'complete') return created(checkout);
      if (checkout.status === 'confirming') return accepted(checkout);
      throw new Problem(
        402,
        'checkout_reversed',
        'The gateway had already reversed this payment. Open a new checkout.',
        { checkout },
      );
    },
  ),
  merchantRoute(
    {
      operation: 'resolveCheckout',
      method: 'POST',
      path: '/checkouts/{id}/resolve',
      tag,
      summary: 'Decide by hand whether a checkout was captured',
      description: "For a person who has checked the gateway's portal. `failed` frees its order.",
      scope: 'refund',
      body: resolutionSchema.omit({ refundId: true }),
      replies: { 200: checkoutSchema },
    },
    async ({ ctx, merchant, params, body, request }) => {
      const known = await load(ctx, checkoutKind, params);
      return ok(checkoutView(ctx, merchant, await resolveCheckout(ctx, merchant, known, body, request)));
    },
  ),
  merchantRoute(
    {
      operation: 'cancelCheckout',
      method: 'POST',
      path: '/checkouts/{id}/cancel',
      tag,
      summary: 'End a checkout without keeping any money',
      description: 'The gateway releases an approved amount within three minutes.',
      scope: 'write',
      replies: { 200: checkoutSchema },
    },
    async ({ ctx, merchant, params, request }) =>
      ok(checkoutView(ctx, merchant, (await update(ctx, checkoutKind, params, canceled, { request })).state)),
  ),
];
