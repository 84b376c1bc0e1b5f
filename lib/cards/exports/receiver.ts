import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { instant } from '#lib/base/core/time.js';
import { byCreation, type Kind } from '#lib/base/records/kind.js';

const shown = {
  id: z.string(),
  status: z.enum(['active', 'deleted']),
  type: z.string(),
  hostnames: z.array(z.string()),
  user: z.string(),
};

/** The password goes to Spreedly, and is not kept. */
const stateSchema = z.object({ ...shown, merchantId: z.string(), createdAt: z.number(), sealedToken: z.string() });
export type Receiver = z.infer<typeof stateSchema>;

export const RECEIVER_TOKEN = 'receiver token';

export const receiverSchema = z.object({ ...shown, createdAt: instantSchema }).meta({ id: 'Receiver' });

export function receiverView({
  id,
  status,
  type,
  hostnames,
  user,
  createdAt,
}: Receiver): z.infer<typeof receiverSchema> {
  return { id, status, type, hostnames, user, createdAt: instant(createdAt) };
}

export const receiverKind: Kind<Receiver, 'receiver.created' | 'receiver.deleted'> = {
  name: 'receiver',
  schema: stateSchema,
  listOrder: byCreation,
  published: {
    schema: receiverSchema,
    view: receiverView,
    events: {
      'receiver.created': 'A server was added to which saved cards can be exported.',
      'receiver.deleted': 'Such a server was removed.',
    },
  },
};
