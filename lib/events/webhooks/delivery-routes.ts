import * as z from 'zod';
import { findSettings } from '#lib/accounts/merchants/merchant.js';
import { text } from '#lib/base/core/fields.js';
import { invalid } from '#lib/base/core/problem.js';
import { pageSchema, pagingFields } from '#lib/base/http/paging.js';
import { accepted, ok } from '#lib/base/http/route.js';
import { PLATFORM } from '#lib/base/records/kind.js';
import { list } from '#lib/base/records/list.js';
import { load, update } from '#lib/base/records/store.js';
import { consumerSchema, consumerView } from '../log/consumer-routes.js';
import { resetConsumer } from '../log/consumer-steps.js';
import { expiredSchema } from '../log/feed.js';
import { aimedAt } from '../log/follower.js';
import { positionSchema } from '../log/offsets.js';
import { ownerRoutes } from '../log/owner-routes.js';
import { type DeliveryState, deliveryKind, deliverySchema, deliveryStatusSchema, deliveryView } from './delivery.js';
import { endpointFollower } from './follower.js';
import { loadEnabled, loadEndpoint } from './manage.js';

const tag = 'Webhooks';

export const deliveryRoutes = [
  ...ownerRoutes(
    {
      operation: 'listWebhookDeliveries',
      method: 'GET',
      path: '/webhook-endpoints/{id}/deliveries',
      tag,
      summary: "List an endpoint's deliveries with their attempts",
      description: 'Newest first. A delivery is kept for 30 days.',
      scope: 'read',
      query: z.strictObject({ ...pagingFields, status: deliveryStatusSchema.optional() }),
      replies: { 200: pageSchema(deliverySchema) },
    },
    async ({ ctx, params, query: { status, ...paging } }) => {
      const { merchantId, id } = await loadEndpoint(ctx, params);
      const { data, nextCursor } = await list(ctx, deliveryKind, { merchantId, group: id, ...paging });
      const wanted = data.filter((delivery) => (status ?? delivery.status) === delivery.status);
      return ok({ data: wanted.map(deliveryView), nextCursor });
    },
  ),
  ...ownerRoutes(
    {
      operation: 'getWebhookDelivery',
      method: 'GET',
      path: '/webhook-deliveries/{id}',
      tag,
      summary: 'Read a delivery',
      scope: 'read',
      replies: { 200: deliverySchema },
    },
    async ({ ctx, params }) => ok(deliveryView((await load(ctx, deliveryKind, params)).state)),
  ),
  ...ownerRoutes(
    {
      operation: 'resendWebhookDelivery',
      method: 'POST',
      path: '/webhook-deliveries/{id}/resend',
      tag,
      summary: 'Send one event again',
      description: 'It goes at once, and its three days of retries start afresh.',
      scope: 'write',
      replies: { 202: deliverySchema },
    },
    async ({ ctx, params, request }) => {
      const record = await load(ctx, deliveryKind, params);
      await loadEnabled(ctx, { merchantId: params.merchantId, id: record.state.endpointId });
      const restart = (state: DeliveryState, now: number): { state: DeliveryState } => ({
        state: { ...state, status: 'pending', startedAt: now, nextAttemptAt: now, requested: true },
      });
      return accepted(deliveryView((await update(ctx, deliveryKind, record, restart, { request })).state));
    },
  ),
  ...ownerRoutes(
    {
      operation: 'replayWebhookEndpoint',
      method: 'POST',
      path: '/webhook-endpoints/{id}/replay',
      tag,
      summary: 'Send every event from an offset again',
      description: "The reply is the endpoint's consumer, whose lag shows the progress.",
      scope: 'admin',
      body: z.strictObject({
        offset: positionSchema,
        merchantId: text(64)
          .optional()
          .describe("For a platform-wide endpoint, whose log to replay. The default is the platform's own."),
      }),
      replies: { 202: consumerSchema, 410: expiredSchema },
    },
    async ({ ctx, params, body: { offset: position, merchantId = params.merchantId }, request }) => {
      const { name, lane } = endpointFollower(await loadEnabled(ctx, params));
      if (
        merchantId !== params.merchantId &&
        (params.merchantId !== PLATFORM || !(await findSettings(ctx, merchantId)))
      ) {
        throw invalid('merchantId', 'Must be a merchant whose events this endpoint gets');
      }
      const { state, end } = await resetConsumer(
        ctx,
        { merchantId, id: name },
        { position, request },
        (moved, reached) => aimedAt(moved, reached, ctx.now(), lane),
      );
      return accepted(consumerView(state, end));
    },
  ),
];
