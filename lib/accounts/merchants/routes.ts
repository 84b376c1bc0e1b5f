import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { type Caller, hasScope } from '#lib/base/http/access.js';
import { pageSchema, pagingFields } from '#lib/base/http/paging.js';
import { patchSchemaOf } from '#lib/base/http/patch.js';
import { ok, route } from '#lib/base/http/route.js';
import { listMerchantIds } from './directory.js';
import { findSettings, type Merchant } from './merchant.js';
import { MERCHANT_PATH, merchantRoute } from './merchant-route.js';
import { merchantSnapshot, merchantSnapshotSchema } from './record.js';
import { merchantRequestSchema } from './request.js';
import { forgetFormerAccount, patchMerchant, rotateNotificationUrl, saveMerchant } from './save.js';
import { notificationUrl, returnUrl } from './urls.js';

const tag = 'Merchants';

const merchantSchema = merchantSnapshotSchema
  .extend({
    notificationUrl: z.string().nullable().describe('Give this to SportsPay. Only admin keys see it.'),
    spreedlyCallbackUrl: z
      .string()
      .nullable()
      .describe('Give this to Spreedly for card updates. Only admin keys see it.'),
    returnUrl: z.string().describe('Give this to SportsPay as both the success and the failure URL.'),
  })
  .meta({ id: 'Merchant' });

function view(ctx: Context, caller: Caller, merchant: Merchant): z.infer<typeof merchantSchema> {
  const isAdmin = hasScope(caller, 'admin');
  return {
    ...merchantSnapshot(merchant),
    notificationUrl: isAdmin ? notificationUrl(ctx, merchant, 'sportspay') : null,
    spreedlyCallbackUrl: isAdmin ? notificationUrl(ctx, merchant, 'spreedly') : null,
    returnUrl: returnUrl(ctx, merchant.id),
  };
}

export const merchantRoutes = [
  route(
    {
      operation: 'putMerchant',
      method: 'PUT',
      path: MERCHANT_PATH,
      tag,
      summary: 'Create or replace a merchant',
      description: 'A setting that is left out returns to its default. To change only some, use `PATCH`.',
      scope: 'admin',
      body: merchantRequestSchema,
      replies: { 200: merchantSchema },
    },
    async ({ ctx, caller, params, body }) => ok(view(ctx, caller, await saveMerchant(ctx, params.merchantId, body))),
  ),
  merchantRoute(
    {
      operation: 'updateMerchant',
      method: 'PATCH',
      path: '',
      tag,
      summary: "Change some of a merchant's settings",
      description:
        'Only the fields that it names change, nested ones too. Null removes a field, or brings back its default. A list is replaced whole.',
      scope: 'admin',
      body: patchSchemaOf(merchantRequestSchema),
      replies: { 200: merchantSchema },
    },
    async ({ ctx, caller, merchant, body, request }) =>
      ok(view(ctx, caller, await patchMerchant(ctx, merchant.id, body, request))),
  ),
  merchantRoute(
    {
      operation: 'getMerchant',
      method: 'GET',
      path: '',
      tag,
      summary: 'Read a merchant',
      scope: 'read',
      replies: { 200: merchantSchema },
    },
    ({ ctx, caller, merchant }) => Promise.resolve(ok(view(ctx, caller, merchant))),
  ),
  route(
    {
      operation: 'listMerchants',
      method: 'GET',
      path: '/v1/merchants',
      tag,
      summary: 'List merchants',
      scope: 'read',
      platformOnly: true,
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(merchantSnapshotSchema) },
    },
    async ({ ctx, query }) => {
      const { data: ids, nextCursor } = await listMerchantIds(ctx, query);
      const states = await Promise.all(ids.map((id) => findSettings(ctx, id)));
      return ok({ data: states.flatMap((state) => (state ? merchantSnapshot(state) : [])), nextCursor });
    },
  ),
  merchantRoute(
    {
      operation: 'rotateNotificationUrl',
      method: 'POST',
      path: '/rotate-notification-url',
      tag,
      summary: "Rotate a merchant's notification and callback URLs",
      description:
        'The old ones stop working within 30 seconds. Until the gateways have the new ones, the daily reconciliation covers for them.',
      scope: 'admin',
      replies: { 200: merchantSchema },
    },
    async ({ ctx, caller, merchant, request }) =>
      ok(view(ctx, caller, await rotateNotificationUrl(ctx, merchant, request))),
  ),
  merchantRoute(
    {
      operation: 'deleteFormerAccount',
      method: 'DELETE',
      path: '/former-accounts/{account}',
      tag,
      summary: 'Forget the credentials of a former gateway account',
      description: 'Cancel its plans first. Afterwards Dues can neither stop nor refund what was made on it.',
      scope: 'admin',
      replies: { 200: merchantSchema },
    },
    async ({ ctx, caller, merchant, params }) =>
      ok(view(ctx, caller, await forgetFormerAccount(ctx, merchant, params.account))),
  ),
];
