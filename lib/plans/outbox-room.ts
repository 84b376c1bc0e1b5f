import type { Context } from '#lib/base/core/context.js';
import { jsonBytes } from '#lib/base/core/json.js';
import { nudge } from '#lib/base/records/nudge.js';
import { load } from '#lib/base/records/store.js';
import type { Stored } from '#lib/base/records/stored.js';
import { planKind } from './record.js';
import type { Plan } from './state.js';

/** Half of what an outbox may hold, which three snapshots of the longest plan fill. */
const CROWDED_BYTES = 110_000;
const WAITS_MS = [10, 20, 40, 80, 150, 300, 600, 1_000];

/** A long change raises events faster than they are published. It waits for the publisher, and does not fail. */
export async function withRoomForEvents(ctx: Context, known: Stored<Plan>): Promise<Stored<Plan>> {
  let record = known;
  for (const waitMs of WAITS_MS) {
    if (record.envelope.outbox.length < 2 || jsonBytes(record.envelope.outbox) < CROWDED_BYTES) break;
    if (record !== known) await nudge(ctx, 'events', record.envelope.pk).then(() => ctx.pause(waitMs));
    record = await load(ctx, planKind, record.state);
  }
  return record;
}
