// Only the copier has the brokers' network, secret and role, so a question about them is a record that wakes it.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import type { KafkaFindings } from '#lib/base/core/destinations.js';
import { instantSchema } from '#lib/base/core/fields.js';
import { deriveId } from '#lib/base/core/ids.js';
import { DAY, instant } from '#lib/base/core/time.js';
import { type Kind, PLATFORM } from '#lib/base/records/kind.js';
import { create, update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';

/** These keep the record under DynamoDB's limit. */
const PARTITIONS_MAX = 1_500;
const PROBLEMS_MAX = 50;

const offset = z.number().nullable();
const findingsSchema = z.object({
  brokers: z.array(z.object({ id: z.int(), address: z.string() })),
  topics: z.array(
    z.object({
      name: z.string(),
      direction: z.enum(['outbound', 'inbound']),
      partitions: z.array(
        z.object({
          partition: z.int(),
          leader: z.int().nullable(),
          replicas: z.array(z.int()),
          inSyncReplicas: z.array(z.int()),
          firstOffset: offset,
          nextOffset: offset,
          committedOffset: offset.describe("On the inbound topic, where Lambda's consumer group is."),
          lag: offset.describe('On the inbound topic, how many messages that group has yet to take.'),
        }),
      ),
    }),
  ),
  problems: z.array(z.string()),
});

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  findings: findingsSchema.optional(),
});
type CheckState = z.infer<typeof stateSchema>;

export const kafkaCheckKind: Kind<CheckState> = {
  name: 'kafka-check',
  schema: stateSchema,
  dueAt: ({ findings, createdAt }) => (findings ? undefined : createdAt),
  lane: () => 'kafka',
  discardAt: ({ createdAt }) => createdAt + DAY,
};

export const kafkaCheckSchema = z
  .object({
    id: z.string(),
    status: z.enum(['running', 'completed']),
    createdAt: instantSchema,
    ...findingsSchema.shape,
  })
  .meta({ id: 'KafkaCheck' });

export function kafkaCheckView({ id, createdAt, findings }: CheckState): z.infer<typeof kafkaCheckSchema> {
  const status = findings ? 'completed' : 'running';
  return { id, status, createdAt: instant(createdAt), brokers: [], topics: [], problems: [], ...findings };
}

export async function startKafkaCheck(ctx: Context, idSeed: string): Promise<CheckState> {
  const state = { merchantId: PLATFORM, id: deriveId('kch', idSeed), createdAt: ctx.now() };
  return (await create(ctx, kafkaCheckKind, { state })).state;
}

function bounded({ brokers, topics, problems }: KafkaFindings): KafkaFindings {
  const isCut = topics.flatMap(({ partitions }) => partitions).length > PARTITIONS_MAX;
  const each = isCut ? Math.floor(PARTITIONS_MAX / topics.length) : PARTITIONS_MAX;
  const notes = isCut ? [`Only the first ${each} partitions of each topic are shown and counted.`] : [];
  return {
    brokers,
    topics: topics.map((topic) => ({ ...topic, partitions: topic.partitions.slice(0, each) })),
    problems: [...notes, ...problems].slice(0, PROBLEMS_MAX),
  };
}

export const kafkaCheckWaker = onDue(kafkaCheckKind, async (ctx, record) => {
  const found = ctx.config.kafka && (await ctx.kafka?.inspect());
  const findings = bounded(found ?? { brokers: [], topics: [], problems: ['Kafka has been switched off.'] });
  await update(ctx, kafkaCheckKind, record, (state) =>
    state.findings ? undefined : { state: { ...state, findings } },
  );
});
