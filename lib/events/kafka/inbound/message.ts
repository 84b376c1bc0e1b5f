// One message of the inbound topic, and what it asks for.
import * as z from 'zod';
import { text } from '#lib/base/core/fields.js';
import { deriveId } from '#lib/base/core/ids.js';
import { Problem } from '#lib/base/core/problem.js';
import { parseInput, readJson } from '#lib/base/http/input.js';
import { type CustomEvent, customEventSchema, DATA_BYTES_MAX } from '../../log/custom.js';
import { eventSchema } from '../../log/event.js';

/** As Lambda hands it over. */
export const recordSchema = z.object({
  topic: z.string(),
  partition: z.int(),
  offset: z.number(),
  timestamp: z.number().default(0),
  /** Base64. A tombstone has none. */
  value: z.string().nullish(),
});
export type KafkaRecord = z.infer<typeof recordSchema>;

/** The timestamp tells apart two messages that got one offset, as when a topic is deleted and made again. */
export const idOf = (prefix: string, { topic, partition, offset, timestamp }: KafkaRecord): string =>
  deriveId(prefix, topic, String(partition), String(offset), String(timestamp));

export const REASONS = ['unreadable', 'invalid', 'too_large', 'unknown_merchant', 'own_event'] as const;

export interface Refusal {
  reason: (typeof REASONS)[number];
  detail: string;
}

export interface Accepted {
  record: KafkaRecord;
  merchantId: string;
  event: CustomEvent;
}

const messageSchema = customEventSchema.extend({ merchantId: text(200) });

/** Many producers write a field that has no value as null. */
const withoutNulls = (json: unknown): unknown =>
  typeof json === 'object' && json !== null && !Array.isArray(json)
    ? Object.fromEntries(Object.entries(json).filter(([, value]) => value !== null))
    : json;

function refusalOf({ status, message }: Problem): Refusal {
  if (status === 413 || message.includes(`${DATA_BYTES_MAX} bytes`)) {
    return { reason: 'too_large', detail: `Its data may be at most ${DATA_BYTES_MAX} bytes of JSON.` };
  }
  return { reason: status === 400 ? 'unreadable' : 'invalid', detail: message.replace(/^The body/, 'It') };
}

/** By the rules of `POST /events`. */
export function readMessage(record: KafkaRecord): Accepted | Refusal {
  if (!record.value) return { reason: 'unreadable', detail: 'It has no value.' };
  try {
    const json = readJson(Buffer.from(record.value, 'base64'));
    if (eventSchema.safeParse(json).success) {
      return {
        reason: 'own_event',
        detail: 'It is an event of Dues. Something copies the outbound topic to this one.',
      };
    }
    const { merchantId, objectId = idOf('cst', record), ...event } = parseInput(messageSchema, withoutNulls(json));
    return { record, merchantId, event: { ...event, objectId } };
  } catch (error) {
    if (error instanceof Problem) return refusalOf(error);
    throw error;
  }
}
