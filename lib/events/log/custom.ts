// The platform's own events. A batch is a record, so it has the same outbox, and the same idempotency, as any other.

import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { text } from '#lib/base/core/fields.js';
import { deriveId } from '#lib/base/core/ids.js';
import { jsonBytes, objectSchema } from '#lib/base/core/json.js';
import { Problem } from '#lib/base/core/problem.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import { recordKey } from '#lib/base/records/keys.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { eventId } from '#lib/base/records/outbox.js';
import { create } from '#lib/base/records/store.js';
import { appendOutboxes } from './append.js';
import { type LoggedEvent } from './event.js';
import { unpack } from './log-items.js';
import { runsOfObject } from './read.js';

const BATCH_EVENTS_MAX = 100;
export const DATA_BYTES_MAX = 32_000;
const BATCH_BYTES_MAX = 250_000;

export const customEventSchema = z.strictObject({
  type: text(100).regex(/^custom(\.[\w-]+)+$/, 'Must begin with custom., as in custom.registration.completed'),
  objectId: text(200).optional().describe('What it is about: an id of yours, or of Dues. The feed can filter by it.'),
  data: objectSchema
    .refine((data) => jsonBytes(data) <= DATA_BYTES_MAX, `At most ${DATA_BYTES_MAX} bytes of JSON`)
    .default({}),
});
export type CustomEvent = z.infer<typeof customEventSchema>;

export const singleSchema = customEventSchema.meta({ id: 'CustomEvent' });
export const batchSchema = z.strictObject({
  events: z
    .array(customEventSchema)
    .min(1)
    .max(BATCH_EVENTS_MAX)
    .refine((events) => jsonBytes(events) <= BATCH_BYTES_MAX, `At most ${BATCH_BYTES_MAX} bytes of JSON in all`),
});

export const customBatchKind: Kind<Ref, string> = {
  name: 'custom-batch',
  schema: z.object({ merchantId: z.string(), id: z.string() }),
};

export async function appendCustom(
  ctx: Context,
  merchantId: string,
  events: CustomEvent[],
  { idSeed, request }: { idSeed: string; request: RequestMark | undefined },
): Promise<LoggedEvent[]> {
  const ref = { merchantId, id: deriveId('cst', merchantId, idSeed) };
  const pk = recordKey(customBatchKind.name, ref);
  const raised = events.map(({ type, ...detail }) => ({ type, detail }));
  await create(ctx, customBatchKind, { state: ref, events: raised }, { request });
  await appendOutboxes(ctx, merchantId, [pk]);

  const ids = new Set(events.map((_, i) => eventId(pk, i + 1)));
  const logged: LoggedEvent[] = [];
  for await (const run of runsOfObject(ctx, merchantId, ref.id)) {
    logged.push(...unpack(run).filter(({ id }) => ids.has(id)));
  }
  if (logged.length === events.length) return logged;
  throw new Problem(410, 'offset_expired', "These events were appended before, and have passed the log's retention.");
}
