// How far one merchant has got in one partition. One write moves it and raises the events, so each message counts once,
// however it is batched; and one outbox carries them, so they keep their order.
import * as z from 'zod';
import type { Decision, Kind, Ref } from '#lib/base/records/kind.js';
import type { Accepted } from './message.js';

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  nextOffset: z.number(),
  /** The greatest timestamp among the messages taken. */
  latestAt: z.number(),
});
type Position = z.infer<typeof stateSchema>;

export const kafkaPositionKind: Kind<Position, string> = { name: 'kafka-position', schema: stateSchema };

export function taken(ref: Ref, current: Position | undefined, messages: Accepted[]): Decision<Position, string> {
  let { nextOffset, latestAt } = current ?? { nextOffset: 0, latestAt: 0 };
  const events = [];
  for (const { record, event } of messages) {
    // A message at an old offset that is newer than all those taken is no repeat: the topic has started again.
    if (record.offset < nextOffset && record.timestamp <= latestAt) continue;
    nextOffset = record.offset + 1;
    latestAt = Math.max(latestAt, record.timestamp);
    const { type, ...detail } = event;
    events.push({ type, detail });
  }
  return events.length === 0 ? undefined : { state: { ...ref, nextOffset, latestAt }, events };
}
