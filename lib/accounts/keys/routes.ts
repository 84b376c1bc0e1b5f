import * as z from 'zod';
import { instantSchema, text } from '#lib/base/core/fields.js';
import { invalid } from '#lib/base/core/problem.js';
import { earliest } from '#lib/base/core/time.js';
import { requireMerchant, SCOPES, scopeSchema } from '#lib/base/http/access.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { created, ok, route } from '#lib/base/http/route.js';
import { PLATFORM } from '#lib/base/records/kind.js';
import { list } from '#lib/base/records/list.js';
import { findSettings } from '../merchants/merchant.js';
import { keyKind, keySchema, keyView } from './record.js';
import { issueKey, revokeKey } from './steps.js';

const tag = 'Keys';

export const keyRoutes = [
  route(
    {
      operation: 'createKey',
      method: 'POST',
      path: '/v1/keys',
      tag,
      summary: 'Make an API key',
      description: 'A key can make only keys for its own merchant, and none that outlive it.',
      scope: 'admin',
      body: z.strictObject({
        name: text(200),
        scopes: z.array(scopeSchema).min(1).max(SCOPES.length),
        merchantId: text(64).optional().describe('Limits the key to one merchant.'),
        expiresAt: instantSchema.optional(),
      }),
      replies: {
        201: keySchema.extend({
          secret: z.string().nullable().describe('Shown once. A repeat of the request gets null.'),
        }),
      },
    },
    async ({ ctx, caller, body, idSeed, request }) => {
      const limitedTo = body.merchantId ?? caller.merchantId;
      if (limitedTo !== undefined) {
        requireMerchant(caller, limitedTo);
        if ((await findSettings(ctx, limitedTo)) === undefined)
          throw invalid('merchantId', 'There is no such merchant');
      }
      const expiresAt = earliest(
        body.expiresAt === undefined ? undefined : Date.parse(body.expiresAt),
        caller.expiresAt,
      );
      const key = { name: body.name, scopes: body.scopes, limitedTo, expiresAt };
      const { state, secret } = await issueKey(ctx, key, { idSeed, request });
      return created({ ...keyView(state), secret });
    },
  ),
  route(
    {
      operation: 'listKeys',
      method: 'GET',
      path: '/v1/keys',
      tag,
      summary: 'List API keys',
      scope: 'admin',
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(keySchema) },
    },
    async ({ ctx, caller, query }) =>
      ok(viewPage(await list(ctx, keyKind, { merchantId: PLATFORM, group: caller.merchantId, ...query }), keyView)),
  ),
  route(
    {
      operation: 'revokeKey',
      method: 'DELETE',
      path: '/v1/keys/{id}',
      tag,
      summary: 'Revoke an API key',
      description: 'It stops working everywhere within 30 seconds.',
      scope: 'admin',
      replies: { 200: keySchema },
    },
    async ({ ctx, caller, params }) => ok(keyView(await revokeKey(ctx, params.id, caller.merchantId))),
  ),
];
