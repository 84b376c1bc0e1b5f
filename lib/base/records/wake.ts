import type { Context } from '../core/context.js';
import { eachMessage, type QueueHandler } from './batch.js';
import { parseRecordKey } from './keys.js';
import type { Kind, Ref } from './kind.js';
import type { Lane } from './lanes.js';
import { EARLY_MS, nudge, nudgeWhenDue } from './nudge.js';
import { read } from './store.js';
import { putAmended, type Stored } from './stored.js';

export interface Waker {
  kindName: string;
  wake(ctx: Context, ref: Ref, lane: Lane): Promise<void>;
}

/**
 * Says what a record does when it is due. The step may run twice, or beside another. It ends by moving the due time;
 * one that leaves it in the past runs again at once if it wrote, and otherwise after the next sweep.
 */
export function onDue<State extends Ref, EventType extends string>(
  kind: Kind<State, EventType>,
  step: (ctx: Context, record: Stored<State>) => Promise<unknown>,
): Waker {
  return {
    kindName: kind.name,
    async wake(ctx, ref, lane) {
      const record = await read(ctx, kind, ref);
      if (record === undefined) return;
      const { envelope } = record;
      // A timer that has ended may still stand for the outbox. A slow publisher must not keep this lane busy with it.
      if (envelope.dueAt === undefined && envelope.lane === lane) await putAmended(ctx, envelope);
      if (envelope.outbox.length > 0) await nudge(ctx, 'events', envelope.pk);
      if (envelope.dueAt === undefined || envelope.dueAt > ctx.now() + EARLY_MS) return;
      if (envelope.dueAt > ctx.now() || envelope.lane !== lane) await nudgeWhenDue(ctx, envelope, kind.punctual);
      else await step(ctx, record);
    },
  };
}

/** `loadAll` is asked for any kind that is not among `wakers`, so that a function starts with only its usual ones. */
export function wakeHandler(lane: Lane, wakers: Waker[], loadAll?: () => Promise<{ wakers: Waker[] }>): QueueHandler {
  return eachMessage(async (ctx, pk) => {
    const { kindName, ...ref } = parseRecordKey(pk);
    const isOfKind = (waker: Waker): boolean => waker.kindName === kindName;
    const waker = wakers.find(isOfKind) ?? (await loadAll?.())?.wakers.find(isOfKind);
    if (waker === undefined) throw new Error(`The ${lane} lane does not know the kind ${kindName}`);
    await waker.wake(ctx, ref, lane);
  });
}
