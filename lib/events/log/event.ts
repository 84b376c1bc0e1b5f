import * as z from 'zod';
import { instantSchema, text } from '#lib/base/core/fields.js';
import { objectSchema } from '#lib/base/core/json.js';
import { PLATFORM } from '#lib/base/records/kind.js';
import type { PendingEvent } from '#lib/base/records/outbox.js';

const CUSTOM_PREFIX = 'custom.';

export const offsetSchema = z.int().min(0);

/** The same in the feed, in webhooks, on the bus and in Kafka. */
export const eventSchema = z
  .object({
    id: z.string(),
    offset: offsetSchema.describe("Its place in the merchant's log, counted from 0 with no gaps."),
    type: z.string(),
    createdAt: instantSchema,
    merchantId: z.string().nullable().describe('Null for an object of the whole platform.'),
    actor: z
      .string()
      .describe('Who caused it: `key:<id>`, `key:<id>:user:<user id>`, `payer`, `gateway`, `kafka` or `system`.'),
    objectType: z.string(),
    objectId: z.string(),
    objectVersion: z.int().describe("Counts the object's events from 1, with no gaps. It is 0 in a custom event."),
    restoreId: z
      .string()
      .optional()
      .describe('Present once the table has been restored. Compare offsets and versions only under the same one.'),
    data: objectSchema.describe('The object just after the change.'),
    detail: objectSchema.optional().describe('What the snapshot cannot say, such as which instalment is meant.'),
  })
  .meta({ id: 'Event' });
export type LoggedEvent = z.infer<typeof eventSchema>;

/** A custom event is about the platform's own object, not about the record whose outbox carries it. */
const customSubjectSchema = z.object({ objectId: z.string().optional(), data: objectSchema });

export function loggedEvent(pending: PendingEvent, offset: number): LoggedEvent {
  const { id, type, createdAt, actor, objectId, objectVersion, data = {}, detail } = pending;
  const merchantId = pending.merchantId === PLATFORM ? null : pending.merchantId;
  const envelope = { id, offset, type, createdAt, merchantId, actor };
  if (type.startsWith(CUSTOM_PREFIX)) {
    return { ...envelope, objectType: 'custom', objectId, objectVersion: 0, ...customSubjectSchema.parse(detail) };
  }
  const objectType = pending.objectType.replaceAll('-', '_');
  return { ...envelope, objectType, objectId, objectVersion, data: objectSchema.parse(data), detail };
}

/** The objects in whose timeline an event shows: its own, and the one that `detail.about` names. */
export function objectsOf({ objectId, detail }: LoggedEvent): string[] {
  return typeof detail?.about === 'string' ? [objectId, detail.about] : [objectId];
}

const TYPE_PATTERNS_MAX = 50;

export const typePatternsSchema = z
  .array(
    text(100).regex(
      /^(\*|[\w-]+(\.[\w-]+)*\.([\w-]+|\*))$/,
      'Must be a type such as payment.succeeded, or a family such as payment.*',
    ),
  )
  .min(1)
  .max(TYPE_PATTERNS_MAX);

/** No patterns means every type. */
export function matchesType(patterns: string[] | undefined, type: string): boolean {
  const matches = (pattern: string): boolean =>
    pattern.endsWith('*') ? type.startsWith(pattern.slice(0, -1)) : type === pattern;
  return patterns?.some(matches) ?? true;
}
