import type { Context } from '../core/context.js';
import { errorFields } from '../core/ports.js';
import type { Envelope } from './envelope.js';
import type { Lane } from './lanes.js';
import { DELAY_SECONDS_MAX, type Queues } from './queues.js';

/** A message may come this much before its time, because clocks differ. It is then sent round again. */
export const EARLY_MS = 2_000;

/** Whether the delayed message that one write sent also serves the write after it. */
export function coversTimer(first: Envelope | undefined, second: Envelope, now: number): boolean {
  if (first?.dueAt === undefined || second.dueAt === undefined || first.lane !== second.lane) return false;
  return first.dueAt > now && second.dueAt >= first.dueAt && second.dueAt - first.dueAt <= EARLY_MS;
}

/** Asks for a record to be woken. A failure only makes it late, since the sweep finds it too. */
export function nudge(ctx: Context, lane: Lane, pk: string, delaySeconds = 0): Promise<void> {
  return nudgeAll(ctx, lane, [pk], delaySeconds);
}

async function nudgeAll(ctx: Context, lane: Lane, keys: string[], delaySeconds = 0): Promise<void> {
  try {
    await ctx.queues.send(lane, keys, delaySeconds);
  } catch (error) {
    ctx.log.warn('A wake message was not sent; the sweep will send it', { record: keys[0], ...errorFields(error) });
  }
}

/** For several writes in quick succession: their messages to the publisher go together, at the end. */
export async function publishingOnce<Result>(ctx: Context, work: (ctx: Context) => Promise<Result>): Promise<Result> {
  const held = new Set<string>();
  const send: Queues['send'] = async (lane, bodies, delaySeconds) => {
    if (lane === 'events') for (const pk of bodies) held.add(pk);
    else await ctx.queues.send(lane, bodies, delaySeconds);
  };
  try {
    return await work({ ...ctx, queues: { send } });
  } finally {
    if (held.size > 0) await nudgeAll(ctx, 'events', [...held]);
  }
}

export async function nudgeWhenDue(ctx: Context, { pk, dueAt, lane }: Envelope, punctual = false): Promise<void> {
  if (dueAt === undefined || lane === undefined) return;
  const delaySeconds = Math.max(0, Math.ceil((dueAt - ctx.now()) / 1_000));
  if (delaySeconds <= (punctual ? DELAY_SECONDS_MAX : 0)) await nudge(ctx, lane, pk, delaySeconds);
}
