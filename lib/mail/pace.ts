// SES's rate is the account's, so all merchants' mails take their turns from one record.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { SECOND } from '#lib/base/core/time.js';
import { type Kind, PLATFORM } from '#lib/base/records/kind.js';
import { upsert } from '#lib/base/records/store.js';

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  /** The latest second in which a turn has been given, and how many. */
  second: z.number(),
  given: z.int(),
});

export const mailPaceKind: Kind<z.infer<typeof stateSchema>> = { name: 'mail-pace', schema: stateSchema };

const REF = { merchantId: PLATFORM, id: 'ses' };

/** Gives the start of the first second that has room for another mail. */
export type TakeTurn = (ctx: Context) => Promise<number>;

const takeTurn: TakeTurn = async (ctx) => {
  const { state } = await upsert(ctx, mailPaceKind, REF, (pace, now) => {
    const current = now - (now % SECOND);
    if (pace === undefined || pace.second < current) return { state: { ...REF, second: current, given: 1 } };
    const hasRoom = pace.given < ctx.config.mailPerSecond;
    return { state: hasRoom ? { ...pace, given: pace.given + 1 } : { ...REF, second: pace.second + SECOND, given: 1 } };
  });
  return state.second;
};

/** For the mails of one batch, which would otherwise race each other for the record. */
export function turnsInOrder(): TakeTurn {
  let last: Promise<unknown> = Promise.resolve();
  return (ctx) => {
    const turn = last.then(() => takeTurn(ctx));
    last = turn.catch(() => undefined);
    return turn;
  };
}
