import pMap from 'p-map';
import * as z from 'zod';
import { listMerchantIds } from '#lib/accounts/merchants/directory.js';
import { findSettings } from '#lib/accounts/merchants/merchant.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import type { Context } from '#lib/base/core/context.js';
import { pageSchema, pagingFields } from '#lib/base/http/paging.js';
import { created, ok, route } from '#lib/base/http/route.js';
import { appendCustom, batchSchema, singleSchema } from './custom.js';
import { eventSchema, offsetSchema } from './event.js';
import { expiredSchema, feedQuerySchema, feedSchema, readFeed } from './feed.js';
import { firstOffset, highWaterMark, highWaterMarkSchema } from './offsets.js';
import { ownerRoutes } from './owner-routes.js';

const tag = 'Events';
const LOGS_AT_ONCE = 20;

const logSchema = z
  .object({
    merchantId: z.string(),
    firstOffset: offsetSchema.nullable().describe('The oldest event kept. Null when there is none.'),
    lastOffset: offsetSchema.nullable(),
    highWaterMark: highWaterMarkSchema,
  })
  .meta({ id: 'EventLog' });

async function describeLog(ctx: Context, merchantId: string): Promise<z.infer<typeof logSchema>[]> {
  if ((await findSettings(ctx, merchantId)) === undefined) return [];
  const end = await highWaterMark(ctx, merchantId);
  const first = await firstOffset(ctx, merchantId, end);
  const isEmpty = first === end;
  return [
    { merchantId, firstOffset: isEmpty ? null : first, lastOffset: isEmpty ? null : end - 1, highWaterMark: end },
  ];
}

export const eventRoutes = [
  ...ownerRoutes(
    {
      operation: 'listEvents',
      method: 'GET',
      path: '/events',
      tag,
      summary: 'Read the event log',
      description: "Each merchant has a log. The platform's own log holds only events of platform-wide objects.",
      scope: 'events:read',
      query: feedQuerySchema,
      replies: { 200: feedSchema, 410: expiredSchema },
    },
    async ({ ctx, params, query }) => ok(await readFeed(ctx, params.merchantId, query)),
  ),
  merchantRoute(
    {
      operation: 'appendEvent',
      method: 'POST',
      path: '/events',
      tag,
      summary: 'Append an event of your own',
      scope: 'events:append',
      body: singleSchema,
      replies: { 201: eventSchema, 410: expiredSchema },
    },
    async (call) => created((await appendCustom(call.ctx, call.merchant.id, [call.body], call))[0]),
  ),
  merchantRoute(
    {
      operation: 'appendEventBatch',
      method: 'POST',
      path: '/events/batch',
      tag,
      summary: 'Append up to 100 events of your own',
      description: 'All are appended, in the order given, or none is.',
      scope: 'events:append',
      body: batchSchema,
      replies: { 201: z.object({ data: z.array(eventSchema) }), 410: expiredSchema },
    },
    async (call) => created({ data: await appendCustom(call.ctx, call.merchant.id, call.body.events, call) }),
  ),
  route(
    {
      operation: 'listEventLogs',
      method: 'GET',
      path: '/v1/event-logs',
      tag,
      summary: "List every merchant's log with its first and last offsets",
      scope: 'events:read',
      platformOnly: true,
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(logSchema) },
    },
    async ({ ctx, query }) => {
      const { data: ids, nextCursor } = await listMerchantIds(ctx, query);
      const logs = await pMap(ids, (id) => describeLog(ctx, id), { concurrency: LOGS_AT_ONCE });
      return ok({ data: logs.flat(), nextCursor });
    },
  ),
];
