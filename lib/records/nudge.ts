import type { Context } from '../core/context.js';
import { errorFields } from '../core/ports.js';
import type { Envelope } from './envelope.js';
import { DELAY_SECONDS_MAX, type Lane } from './queues.js';

/** Asks for a record to be woken. A failure only makes it late, since the sweep finds it too. */
export async function nudge(ctx: Context, lane: Lane, pk: string, delaySeconds = 0): Promise<void> {
  try {
    await ctx.queues.send(lane, [pk], delaySeconds);
  } catch (error) {
    ctx.log.warn('A wake message was not sent; the sweep will send it', { record: pk, ...errorFields(error) });
  }
}

export async function nudgeWhenDue(ctx: Context, { pk, dueAt, lane }: Envelope, punctual = false): Promise<void> {
  if (dueAt === undefined || lane === undefined) return;
  const delaySeconds = Math.max(0, Math.ceil((dueAt - ctx.now()) / 1_000));
  if (delaySeconds <= (punctual ? DELAY_SECONDS_MAX : 0)) await nudge(ctx, lane, pk, delaySeconds);
}
