import * as z from 'zod';
import { instantSchema, text } from '../core/fields.js';
import { invalid, notFound } from '../core/problem.js';
import { earliest, instant, instantOrNull } from '../core/time.js';
import { requireMerchant, SCOPES, scopeSchema } from '../http/access.js';
import { pageSchema, pagingFields, viewPage } from '../http/paging.js';
import { created, ok, route } from '../http/route.js';
import { findSettings } from '../merchants/merchant.js';
import { PLATFORM } from '../records/kind.js';
import { list } from '../records/list.js';
import { update } from '../records/store.js';
import { forgetKey } from './authenticate.js';
import { issueKey } from './issue.js';
import { type KeyState, keyKind } from './record.js';

const tag = 'Keys';

const keySchema = z
  .object({
    id: z.string(),
    name: z.string(),
    scopes: z.array(scopeSchema),
    merchantId: z.string().nullable(),
    createdAt: instantSchema,
    expiresAt: instantSchema.nullable(),
    revokedAt: instantSchema.nullable(),
  })
  .meta({ id: 'Key' });

function view(key: KeyState): z.infer<typeof keySchema> {
  return {
    id: key.id,
    name: key.name,
    scopes: key.scopes,
    merchantId: key.limitedTo ?? null,
    createdAt: instant(key.createdAt),
    expiresAt: instantOrNull(key.expiresAt),
    revokedAt: instantOrNull(key.revokedAt),
  };
}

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
      return created({ ...view(state), secret });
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
      ok(viewPage(await list(ctx, keyKind, { merchantId: PLATFORM, group: caller.merchantId, ...query }), view)),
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
    async ({ ctx, caller, params: { id } }) => {
      const { state } = await update(ctx, keyKind, { merchantId: PLATFORM, id }, (key, now) => {
        if (caller.merchantId !== undefined && caller.merchantId !== key.limitedTo) return notFound('key');
        return key.revokedAt === undefined ? { state: { ...key, revokedAt: now } } : undefined;
      });
      forgetKey(ctx, id);
      return ok(view(state));
    },
  ),
];
