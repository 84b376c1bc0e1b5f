import * as z from 'zod';
import { webhookErrorSchema } from '#lib/base/core/destinations.js';
import { instantSchema } from '#lib/base/core/fields.js';
import { DAY, instant, instantOrNull } from '#lib/base/core/time.js';
import { type Kind, PLATFORM, timeOrder } from '#lib/base/records/kind.js';

const KEPT_MS = 30 * DAY;

export const deliveryStatusSchema = z.enum(['pending', 'succeeded', 'failed']);

const attemptSchema = z.object({
  at: z.number(),
  durationMs: z.number(),
  status: z.int().optional(),
  error: webhookErrorSchema.optional(),
});
export type Attempt = z.infer<typeof attemptSchema>;

/** It holds no copy of the event, so erasing from the log erases from every later attempt too. */
const stateSchema = z.object({
  /** The endpoint's owner. */
  merchantId: z.string(),
  id: z.string(),
  endpointId: z.string(),
  event: z.object({ log: z.string(), offset: z.int(), id: z.string(), type: z.string(), objectId: z.string() }),
  status: deliveryStatusSchema,
  createdAt: z.number(),
  /** Retries are timed from here. A resend or a replay moves it. */
  startedAt: z.number(),
  nextAttemptAt: z.number().optional(),
  /** Someone asked for the next attempt, so it is made even if the endpoint has just timed out. */
  requested: z.boolean().optional(),
  attempts: z.array(attemptSchema),
});
export type DeliveryState = z.infer<typeof stateSchema>;

export const deliverySchema = z
  .object({
    id: z.string(),
    endpointId: z.string(),
    merchantId: z.string().nullable().describe('Whose log holds the event.'),
    eventId: z.string(),
    eventType: z.string(),
    objectId: z.string(),
    offset: z.int(),
    status: deliveryStatusSchema,
    createdAt: instantSchema,
    nextAttemptAt: instantSchema.nullable(),
    attempts: z.array(
      z.object({
        at: instantSchema,
        durationMs: z.number(),
        httpStatus: z.int().nullable(),
        error: webhookErrorSchema.nullable(),
      }),
    ),
  })
  .meta({ id: 'WebhookDelivery' });

export function deliveryView(delivery: DeliveryState): z.infer<typeof deliverySchema> {
  const { id, endpointId, event, attempts } = delivery;
  return {
    id,
    endpointId,
    merchantId: event.log === PLATFORM ? null : event.log,
    eventId: event.id,
    eventType: event.type,
    objectId: event.objectId,
    offset: event.offset,
    status: delivery.status,
    createdAt: instant(delivery.createdAt),
    nextAttemptAt: instantOrNull(delivery.nextAttemptAt),
    attempts: attempts.map(({ at, durationMs, status = null, error = null }) => ({
      at: instant(at),
      durationMs,
      httpStatus: status,
      error,
    })),
  };
}

export const deliveryKind: Kind<DeliveryState> = {
  name: 'webhook-delivery',
  schema: stateSchema,
  dueAt: ({ nextAttemptAt }) => nextAttemptAt,
  lane: () => 'redeliveries',
  punctual: true,
  group: ({ endpointId, createdAt, event }) => ({
    name: endpointId,
    order: timeOrder(createdAt, String(event.offset).padStart(12, '0')),
  }),
  discardAt: ({ status, startedAt }) => (status === 'pending' ? undefined : startedAt + KEPT_MS),
};
