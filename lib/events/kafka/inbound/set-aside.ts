import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { instantSchema } from '#lib/base/core/fields.js';
import { DAY, instant } from '#lib/base/core/time.js';
import { byCreation, type Kind, PLATFORM, type Ref } from '#lib/base/records/kind.js';
import { create } from '#lib/base/records/store.js';
import { idOf, type KafkaRecord, REASONS, type Refusal } from './message.js';

const KEPT_MS = 30 * DAY;
/** So that a page of 100 fits in a reply even if every byte must be escaped. */
const VALUE_BYTES_KEPT = 4_000;

const fields = {
  id: z.string(),
  topic: z.string(),
  partition: z.int(),
  offset: z.number(),
  reason: z.enum(REASONS),
  detail: z.string(),
  bytes: z.int().describe("The size of the message's value."),
  value: z.string().describe(`Its first ${VALUE_BYTES_KEPT} bytes, with any run of 12 digits or more masked.`),
};

const stateSchema = z.object({ ...fields, merchantId: z.string(), createdAt: z.number() });
type SetAsideState = z.infer<typeof stateSchema>;

export const setAsideKind: Kind<SetAsideState> = {
  name: 'kafka-set-aside',
  schema: stateSchema,
  listOrder: byCreation,
  discardAt: ({ createdAt }) => createdAt + KEPT_MS,
};

export const setAsideSchema = z.object({ ...fields, createdAt: instantSchema }).meta({ id: 'SetAsideMessage' });

export const setAsideView = (state: SetAsideState): z.infer<typeof setAsideSchema> =>
  setAsideSchema.parse({ ...state, createdAt: instant(state.createdAt) });

export const setAsideRef = (record: KafkaRecord): Ref => ({ merchantId: PLATFORM, id: idOf('msg', record) });

export async function setAside(ctx: Context, record: KafkaRecord, refusal: Refusal): Promise<void> {
  const place = { topic: record.topic, partition: record.partition, offset: record.offset };
  const bytes = Buffer.from(record.value ?? '', 'base64');
  const value = bytes.toString('utf8', 0, VALUE_BYTES_KEPT).replace(/\d(?:[ -]?\d){11,}/g, '****');
  // The alarm comes first: after a crash between the two, a second one is better than none.
  ctx.metric('KafkaMessagesSetAside');
  ctx.log.warn('A Kafka message was set aside', { ...place, reason: refusal.reason });
  const state = { ...setAsideRef(record), ...place, ...refusal, bytes: bytes.length, value, createdAt: ctx.now() };
  await create(ctx, setAsideKind, { state });
}
