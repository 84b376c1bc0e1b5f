import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { instant, instantOrNull } from '#lib/base/core/time.js';
import { byCreation, type Kind, PLATFORM } from '#lib/base/records/kind.js';

const disabledReasonSchema = z.enum(['failing', 'gone', 'requested']);

const stateSchema = z.object({
  /** A merchant, or `PLATFORM` for an endpoint that gets every log. */
  merchantId: z.string(),
  id: z.string(),
  status: z.enum(['enabled', 'disabled', 'deleted']),
  disabledReason: disabledReasonSchema.optional(),
  url: z.string(),
  types: z.array(z.string()).optional(),
  description: z.string().optional(),
  maxConcurrency: z.int(),
  createdAt: z.number(),
  /** Where its owner's log ended when it was made. */
  startOffset: z.int(),
  wrappedKey: z.string(),
  sealedSecret: z.string(),
  previous: z.object({ sealedSecret: z.string(), until: z.number() }).optional(),
  /** The first failure since the last success. */
  failingSince: z.number().optional(),
  /** The last time that it left a message unanswered, unless it has answered since. */
  timedOutAt: z.number().optional(),
  /** Present until each log that it follows has been told of its new status. */
  round: z.object({ at: z.number(), cursor: z.string().optional() }).optional(),
});
export type EndpointState = z.infer<typeof stateSchema>;

export const endpointSchema = z
  .object({
    id: z.string(),
    merchantId: z.string().nullable().describe("Null for an endpoint that gets every merchant's events."),
    status: stateSchema.shape.status,
    disabledReason: disabledReasonSchema.nullable(),
    url: z.string(),
    types: z.array(z.string()).nullable().describe('Null means every type.'),
    description: z.string().nullable(),
    maxConcurrency: z.int(),
    failingSince: instantSchema.nullable(),
    createdAt: instantSchema,
  })
  .meta({ id: 'WebhookEndpoint' });

export function endpointView(endpoint: EndpointState): z.infer<typeof endpointSchema> {
  const { id, merchantId, status, disabledReason = null, url, types = null, description = null } = endpoint;
  return {
    id,
    merchantId: merchantId === PLATFORM ? null : merchantId,
    status,
    disabledReason,
    url,
    types,
    description,
    maxConcurrency: endpoint.maxConcurrency,
    failingSince: instantOrNull(endpoint.failingSince),
    createdAt: instant(endpoint.createdAt),
  };
}

/** People put tokens in a URL's path and query, so only its origin goes into the log, or to a key that is not admin. */
export function redactedView(endpoint: EndpointState): z.infer<typeof endpointSchema> {
  return { ...endpointView(endpoint), url: new URL(endpoint.url).origin };
}

export type EndpointEvent = 'webhook_endpoint.disabled';

export const endpointKind: Kind<EndpointState, EndpointEvent> = {
  name: 'webhook-endpoint',
  schema: stateSchema,
  dueAt: ({ round }) => round?.at,
  lane: () => 'webhooks',
  group: (endpoint) => (endpoint.status === 'deleted' ? undefined : { name: 'current', order: byCreation(endpoint) }),
  published: {
    schema: endpointSchema,
    view: redactedView,
    events: {
      'webhook_endpoint.disabled': 'An endpoint failed for three days, answered 410, or was switched off.',
    },
  },
};
