import * as z from 'zod';
import type { Kind } from '#lib/base/records/kind.js';
import { LANES } from '#lib/base/records/lanes.js';

/** Names the consumers that Dues runs itself. */
export const FOLLOWER_PREFIX = 'dues.';

const stateSchema = z.object({
  merchantId: z.string(),
  /** Its name. */
  id: z.string(),
  /** The next offset to read. */
  offset: z.int(),
  committedAt: z.number().optional(),
  deleted: z.boolean().optional(),
  /** Present while a follower is behind: its timer then runs until it reaches `target`. */
  behind: z.object({ target: z.int(), dueAt: z.number(), lane: z.enum(LANES), failures: z.int() }).optional(),
  /** What a follower has made of the events before `offset`. */
  folded: z.unknown().optional(),
});
export type ConsumerState = z.infer<typeof stateSchema>;

/** A stored position in one log, whether the platform's own or a follower's. */
export const consumerKind: Kind<ConsumerState> = {
  name: 'consumer',
  schema: stateSchema,
  dueAt: ({ behind }) => behind?.dueAt,
  lane: ({ behind }) => behind?.lane ?? 'followers',
  punctual: true,
  group: ({ id, deleted }) => (deleted ? undefined : { name: 'current', order: id }),
};
