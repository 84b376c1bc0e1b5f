import * as z from 'zod';
import { DAY } from '../core/time.js';
import { scopeSchema, sessionSchema } from '../http/access.js';
import { byCreation, type Kind } from '../records/kind.js';

const stateSchema = z.object({
  /** Keys are found by their id alone, so all lie under the platform. */
  merchantId: z.string(),
  id: z.string(),
  name: z.string(),
  scopes: z.array(scopeSchema),
  /** The one merchant that the key is limited to. */
  limitedTo: z.string().optional(),
  secretDigest: z.string(),
  createdAt: z.number(),
  expiresAt: z.number().optional(),
  revokedAt: z.number().optional(),
  session: sessionSchema.optional(),
});
export type KeyState = z.infer<typeof stateSchema>;

export const keyKind: Kind<KeyState> = {
  name: 'key',
  schema: stateSchema,
  listOrder: byCreation,
  group: (key) => (key.limitedTo === undefined ? undefined : { name: key.limitedTo, order: byCreation(key) }),
  discardAt: ({ expiresAt }) => (expiresAt === undefined ? undefined : expiresAt + 30 * DAY),
};
