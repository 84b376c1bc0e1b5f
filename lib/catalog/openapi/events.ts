import * as z from 'zod';
import { eventSchema } from '#lib/events/log/event.js';
import { kinds } from '../kinds.js';
import type { Schemas } from './schemas.js';
import type { Operations } from './types.js';

export const EVENTS_TAG = 'Event types';

/** `payment.succeeded` gives `PaymentSucceededEvent`. */
export const eventSchemaName = (type: string): string =>
  `${type.replace(/(?:^|[._-])(\w)/g, (_, letter: string) => letter.toUpperCase())}Event`;

/** Each event type, as the webhook that carries it. */
export function describeEvents(schemas: Schemas): Operations {
  const types = kinds.flatMap(({ published }) =>
    published ? Object.entries(published.events).map(([type, meaning]) => ({ type, meaning, published })) : [],
  );
  const webhooks: Operations = {};
  for (const { type, meaning, published } of types) {
    const name = eventSchemaName(type);
    const event = eventSchema.extend({ type: z.literal(type), data: published.schema }).meta({ description: meaning });
    const schema = schemas.define(name, schemas.convert(event, 'output'));
    webhooks[type] = {
      post: {
        operationId: `on${name}`,
        summary: meaning,
        tags: [EVENTS_TAG],
        security: [],
        requestBody: { required: true, content: { 'application/json': { schema } } },
        responses: {
          '2XX': { description: 'You have it.' },
          '4XX': { description: 'Anything but a 2xx is sent again.' },
        },
      },
    };
  }
  return webhooks;
}
