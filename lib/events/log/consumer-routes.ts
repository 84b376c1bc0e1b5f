import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { invalid, notFound, Problem, wrongState } from '#lib/base/core/problem.js';
import { instantOrNull } from '#lib/base/core/time.js';
import { type Caller, requirePlatform, requireScope } from '#lib/base/http/access.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { ok, type Route } from '#lib/base/http/route.js';
import type { Ref } from '#lib/base/records/kind.js';
import { list } from '#lib/base/records/list.js';
import { load, update, upsert } from '#lib/base/records/store.js';
import { type ConsumerState, consumerKind, FOLLOWER_PREFIX } from './consumer.js';
import { requireWithin, resetConsumer } from './consumer-steps.js';
import { offsetSchema } from './event.js';
import { expiredSchema } from './feed.js';
import { aimedAt, type FollowersOf, followersOf } from './follower.js';
import { highWaterMark, highWaterMarkSchema, positionSchema } from './offsets.js';
import { ownerRoutes } from './owner-routes.js';

const common = { tag: 'Consumers', scope: 'events:read' } as const;

export const consumerSchema = z
  .object({
    name: z.string().describe('Names that begin with `dues.` are run by Dues itself.'),
    offset: offsetSchema.describe('The next offset to read.'),
    lag: z.int().describe('How many events it has not yet committed.'),
    highWaterMark: highWaterMarkSchema,
    committedAt: instantSchema.nullable(),
  })
  .meta({ id: 'Consumer' });
const replies = { 200: consumerSchema };

export function consumerView({ id, offset, committedAt }: ConsumerState, end: number): z.infer<typeof consumerSchema> {
  const lag = Math.max(0, end - offset);
  return { name: id, offset, lag, highWaterMark: offset + lag, committedAt: instantOrNull(committedAt) };
}

/** A consumer that the platform runs, and so may move or delete. */
function ownRef({ scopes }: Caller, { merchantId, name }: { merchantId: string; name: string }): Ref {
  // `read` may read the feed, but a treasurer's key must not make the platform's reader skip events.
  if (!scopes.includes('events:read') && !scopes.includes('admin')) {
    throw new Problem(403, 'insufficient_scope', 'Moving a consumer needs a key with the events:read scope itself.');
  }
  if (!/^[A-Za-z0-9][\w.-]{0,63}$/.test(name)) {
    throw invalid('name', 'Must be 1 to 64 letters, digits, dots, hyphens or underscores');
  }
  if (name.startsWith(FOLLOWER_PREFIX)) throw wrongState(`Names that begin with ${FOLLOWER_PREFIX} are run by Dues.`);
  return { merchantId, id: name };
}

const plainRoutes = [
  ...ownerRoutes(
    {
      ...common,
      operation: 'listConsumers',
      method: 'GET',
      path: '/consumers',
      summary: 'List consumers with their lag',
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(consumerSchema) },
    },
    async ({ ctx, params: { merchantId }, query }) => {
      const page = await list(ctx, consumerKind, { merchantId, group: 'current', oldestFirst: true, ...query });
      const end = await highWaterMark(ctx, merchantId);
      return ok(viewPage(page, (state) => consumerView(state, end)));
    },
  ),
  ...ownerRoutes(
    {
      ...common,
      operation: 'getConsumer',
      method: 'GET',
      path: '/consumers/{name}',
      summary: 'Read a consumer',
      replies,
    },
    async ({ ctx, params: { merchantId, name } }) => {
      const { state } = await load(ctx, consumerKind, { merchantId, id: name });
      if (state.deleted) throw notFound('consumer');
      return ok(consumerView(state, await highWaterMark(ctx, merchantId)));
    },
  ),
  ...ownerRoutes(
    {
      ...common,
      operation: 'commitConsumer',
      method: 'POST',
      path: '/consumers/{name}/commit',
      summary: "Commit a consumer's offset",
      description: 'The first commit creates the consumer. A commit never moves it back, so a late one is harmless.',
      body: z.strictObject({ offset: offsetSchema.describe('The `nextOffset` of the last page that you dealt with.') }),
      replies,
    },
    async ({ ctx, caller, params, body: { offset }, request }) => {
      const ref = ownRef(caller, params);
      const end = await highWaterMark(ctx, ref.merchantId);
      requireWithin(offset, end);
      const commit = (state: ConsumerState | undefined, now: number): { state: ConsumerState } | undefined =>
        state && !state.deleted && state.offset >= offset ? undefined : { state: { ...ref, offset, committedAt: now } };
      return ok(consumerView((await upsert(ctx, consumerKind, ref, commit, { request })).state, end));
    },
  ),
  ...ownerRoutes(
    {
      ...common,
      operation: 'deleteConsumer',
      method: 'DELETE',
      path: '/consumers/{name}',
      summary: 'Delete a consumer',
      replies,
    },
    async ({ ctx, caller, params }) => {
      const { state } = await update(ctx, consumerKind, ownRef(caller, params), (own) => ({
        state: { ...own, deleted: true },
      }));
      return ok(consumerView(state, await highWaterMark(ctx, params.merchantId)));
    },
  ),
];

export function consumerRoutes(sources: FollowersOf[]): Route[] {
  const resetRoutes = ownerRoutes(
    {
      ...common,
      operation: 'resetConsumer',
      method: 'POST',
      path: '/consumers/{name}/reset',
      summary: 'Move a consumer back or forward',
      description:
        'One that Dues runs, such as `dues.kafka`, takes a platform-wide admin key, and sends again from there.',
      body: z.strictObject({ offset: positionSchema }),
      replies: { ...replies, 410: expiredSchema },
    },
    async ({ ctx, caller, params, body, request }) => {
      const { merchantId, name } = params;
      const follower = (await followersOf(ctx, sources, merchantId)).find((candidate) => candidate.name === name);
      if (follower) {
        requireScope(caller, 'admin');
        requirePlatform(caller);
      }
      const ref = follower ? { merchantId, id: name } : ownRef(caller, params);
      const { state, end } = await resetConsumer(ctx, ref, { position: body.offset, request }, (moved, reached) =>
        follower ? aimedAt(moved, reached, ctx.now(), follower.lane) : moved,
      );
      return ok(consumerView(state, end));
    },
  );
  return [...plainRoutes, ...resetRoutes];
}
