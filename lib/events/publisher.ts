import { chunks } from '../core/chunks.js';
import type { Context } from '../core/context.js';
import { eachMessage } from '../records/batch.js';
import { clearOutbox, type PendingEvent, pendingEvents, readEnvelopes } from '../records/outbox.js';

const BUS_TRIES = 3;

/** A successful `PutEvents` can hold failed entries, which are sent again. */
async function putOnBus(ctx: Context, events: PendingEvent[]): Promise<void> {
  let left = events;
  for (let tries = 0; tries < BUS_TRIES && left.length > 0; tries += 1) {
    const accepted = await ctx.bus.put(left.map((event) => ({ type: event.type, detail: JSON.stringify(event) })));
    left = left.filter((_, i) => accepted[i] !== true);
  }
  if (left.length > 0) throw new Error(`EventBridge kept refusing ${left.length} events`);
}

export const publish = eachMessage(async (ctx, pk) => {
  const [envelope] = await readEnvelopes(ctx, [pk]);
  if (envelope === undefined) return;
  for (const events of chunks(pendingEvents(envelope), 4)) await putOnBus(ctx, events);
  await clearOutbox(ctx, envelope, envelope.eventCount);
});
