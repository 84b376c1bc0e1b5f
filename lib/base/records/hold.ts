// From a restore until its release, the table does not know what has been charged, refunded or called off.
import type { Context } from '../core/context.js';
import { type Problem, unavailable } from '../core/problem.js';
import { MINUTE } from '../core/time.js';
import { isHolding, latestRestore } from './restore.js';
import { putAmended, type Stored } from './stored.js';

const LOOK_AGAIN_MS = 10 * MINUTE;

export const isOnHold = async (ctx: Context): Promise<boolean> => isHolding(await latestRestore(ctx));

/** What was waiting in the backup may have been done since, so it is never simply done again. */
export async function isFromBackup(ctx: Context, createdAt: number): Promise<boolean> {
  return createdAt < ((await latestRestore(ctx))?.noticedAt ?? -Infinity);
}

export const onHold = (): Problem =>
  unavailable(
    'restore_on_hold',
    'Dues is catching up after a restore of its table. Nothing was sent. Try again later.',
  );

export async function refuseOnHold(ctx: Context): Promise<void> {
  if (await isOnHold(ctx)) throw onHold();
}

type Step<State> = (ctx: Context, record: Stored<State>) => Promise<unknown>;

/** For `onDue`. On hold only the item's timer moves, and the next write of its state sets that afresh. */
export function unlessOnHold<State>(step: Step<State>): Step<State> {
  return async (ctx, record) => {
    if (!(await isOnHold(ctx))) return step(ctx, record);
    return putAmended(ctx, record.envelope, { dueAt: ctx.now() + LOOK_AGAIN_MS });
  };
}
