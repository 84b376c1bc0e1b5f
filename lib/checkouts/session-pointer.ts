// From the gateway's session id, which a returning browser brings, to its checkout.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { digest } from '#lib/base/core/ids.js';
import { DAY } from '#lib/base/core/time.js';
import type { Kind, Ref } from '#lib/base/records/kind.js';
import { create, read } from '#lib/base/records/store.js';

const stateSchema = z.object({ merchantId: z.string(), id: z.string(), checkoutId: z.string(), createdAt: z.number() });

export const sessionPointerKind: Kind<z.infer<typeof stateSchema>> = {
  name: 'session-pointer',
  schema: stateSchema,
  discardAt: ({ createdAt }) => createdAt + 30 * DAY,
};

const refOf = (merchantId: string, secureId: string): Ref => ({ merchantId, id: digest(secureId).slice(0, 32) });

export async function pointToCheckout(ctx: Context, secureId: string, { merchantId, id }: Ref): Promise<void> {
  await create(ctx, sessionPointerKind, {
    state: { ...refOf(merchantId, secureId), checkoutId: id, createdAt: ctx.now() },
  });
}

export async function checkoutIdOf(ctx: Context, merchantId: string, secureId: string): Promise<string | undefined> {
  return (await read(ctx, sessionPointerKind, refOf(merchantId, secureId)))?.state.checkoutId;
}
