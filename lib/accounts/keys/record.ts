import * as z from 'zod';
import { instantSchema } from '#lib/base/core/fields.js';
import { DAY, instant, instantOrNull } from '#lib/base/core/time.js';
import { scopeSchema, sessionSchema } from '#lib/base/http/access.js';
import { byCreation, type Kind } from '#lib/base/records/kind.js';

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

export const keySchema = z
  .object({
    id: z.string(),
    name: z.string(),
    scopes: z.array(scopeSchema),
    merchantId: z.string().nullable(),
    createdAt: instantSchema,
    expiresAt: instantSchema.nullable(),
    revokedAt: instantSchema.nullable(),
  })
  .meta({ id: 'Key' });

export function keyView(key: KeyState): z.infer<typeof keySchema> {
  return {
    id: key.id,
    name: key.name,
    scopes: key.scopes,
    merchantId: key.limitedTo ?? null,
    createdAt: instant(key.createdAt),
    expiresAt: instantOrNull(key.expiresAt),
    revokedAt: instantOrNull(key.revokedAt),
  };
}

const EVENTS = {
  'key.created':
    "An API key was made, or a person signed in to the console. It is in the platform's log, with no secret.",
  'key.revoked': 'An API key was revoked, or a person signed out. A key that merely expires has no event.',
};

export const keyKind: Kind<KeyState, keyof typeof EVENTS> = {
  name: 'key',
  schema: stateSchema,
  listOrder: byCreation,
  group: (key) => (key.limitedTo === undefined ? undefined : { name: key.limitedTo, order: byCreation(key) }),
  discardAt: ({ expiresAt }) => (expiresAt === undefined ? undefined : expiresAt + 30 * DAY),
  published: { schema: keySchema, view: keyView, events: EVENTS },
};
