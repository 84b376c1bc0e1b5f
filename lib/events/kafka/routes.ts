import * as z from 'zod';
import { wrongState } from '#lib/base/core/problem.js';
import { pageSchema, pagingFields, viewPage } from '#lib/base/http/paging.js';
import { accepted, ok, route } from '#lib/base/http/route.js';
import { PLATFORM } from '#lib/base/records/kind.js';
import { list } from '#lib/base/records/list.js';
import { load } from '#lib/base/records/store.js';
import { kafkaCheckKind, kafkaCheckSchema, kafkaCheckView, startKafkaCheck } from './check.js';
import { setAsideKind, setAsideSchema, setAsideView } from './inbound/set-aside.js';

const common = { tag: 'Kafka', scope: 'admin', platformOnly: true } as const;

export const kafkaRoutes = [
  route(
    {
      ...common,
      operation: 'startKafkaCheck',
      method: 'POST',
      path: '/v1/kafka/checks',
      summary: "Ask the brokers about the deployment's topics",
      description: 'The function that copies the log asks, with its own network, secret and role.',
      replies: { 202: kafkaCheckSchema },
    },
    async ({ ctx, idSeed }) => {
      if (!ctx.config.kafka) throw wrongState('This deployment has no Kafka settings. See docs/running/kafka.md.');
      return accepted(kafkaCheckView(await startKafkaCheck(ctx, idSeed)));
    },
  ),
  route(
    {
      ...common,
      operation: 'getKafkaCheck',
      method: 'GET',
      path: '/v1/kafka/checks/{id}',
      summary: 'Read what the brokers said',
      replies: { 200: kafkaCheckSchema },
    },
    async ({ ctx, params: { id } }) =>
      ok(kafkaCheckView((await load(ctx, kafkaCheckKind, { merchantId: PLATFORM, id })).state)),
  ),
  route(
    {
      ...common,
      operation: 'listSetAsideMessages',
      method: 'GET',
      path: '/v1/kafka/set-aside',
      summary: 'List the inbound messages that became no event',
      description: 'Newest first. Each is kept for 30 days.',
      query: z.strictObject(pagingFields),
      replies: { 200: pageSchema(setAsideSchema) },
    },
    async ({ ctx, query }) =>
      ok(viewPage(await list(ctx, setAsideKind, { merchantId: PLATFORM, ...query }), setAsideView)),
  ),
];
