// What all instances know of SportsPay's two servers, so that one payer's bad luck spares the next.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { errorFields } from '#lib/base/core/ports.js';
import { Problem } from '#lib/base/core/problem.js';
import { HOUR, MINUTE, SECOND } from '#lib/base/core/time.js';
import { type Kind, PLATFORM } from '#lib/base/records/kind.js';
import { read, upsert } from '#lib/base/records/store.js';

const KNOWN_FOR_MS = 3 * SECOND;
/** A server may answer a harmless message and still fail a charge, so it stays second choice for this long. */
const DISTRUST_MS = HOUR;

const serverSchema = z.object({
  /** When it last failed, if it has not answered since. */
  failedAt: z.number().optional(),
  /** When it last left the outcome of a payment unknown. */
  lostMoneyAt: z.number().optional(),
  takenOut: z.boolean().optional(),
});
export type ServerHealth = z.infer<typeof serverSchema>;

const stateSchema = z.object({ merchantId: z.string(), id: z.string(), servers: z.array(serverSchema) });

export const serverHealthKind: Kind<z.infer<typeof stateSchema>> = { name: 'server-health', schema: stateSchema };

const REF = { merchantId: PLATFORM, id: 'sportspay' };
const CACHE_KEY = 'sportspay health';

export type News = 'answered' | 'failed' | 'lost_money';

/** Neither function throws: a message must not fail, or lose its answer, over this. */
export interface Health {
  read(): Promise<ServerHealth[]>;
  note(server: number, news: News): Promise<void>;
}

/** Lower is better. */
export function rankOf({ takenOut, failedAt, lostMoneyAt = -Infinity }: ServerHealth = {}, now: number): number {
  return (takenOut ? 4 : 0) + (failedAt === undefined ? 0 : 2) + (now - lostMoneyAt < DISTRUST_MS ? 1 : 0);
}

/** Nothing if it is known already, so that an outage costs a write a minute however many meet it. */
function withNews(known: ServerHealth = {}, news: News, now: number): ServerHealth | undefined {
  const isFresh = (at = -Infinity): boolean => now - at < MINUTE;
  if (news === 'answered') return known.failedAt === undefined ? undefined : { ...known, failedAt: undefined };
  if (isFresh(known.failedAt) && (news === 'failed' || isFresh(known.lostMoneyAt))) return undefined;
  return { ...known, failedAt: now, lostMoneyAt: news === 'lost_money' ? now : known.lostMoneyAt };
}

export async function readHealth(ctx: Context): Promise<ServerHealth[]> {
  const known = (await read(ctx, serverHealthKind, REF))?.state.servers;
  return ctx.config.sportspayUrls.map((_url, server) => known?.[server] ?? {});
}

export async function changeHealth(
  ctx: Context,
  server: number,
  rule: (all: ServerHealth[], now: number) => ServerHealth | Problem | undefined,
): Promise<ServerHealth> {
  const { state } = await upsert(ctx, serverHealthKind, REF, (stored, now) => {
    const all = ctx.config.sportspayUrls.map((_url, one) => stored?.servers[one] ?? {});
    const next = rule(all, now);
    if (next instanceof Problem) return next;
    return next === undefined && stored
      ? undefined
      : { state: { ...REF, servers: next ? all.with(server, next) : all } };
  });
  ctx.cache.forget(CACHE_KEY);
  return state.servers[server] ?? {};
}

export function sharedHealth(ctx: Context): Health {
  const warn = (error: unknown): ServerHealth[] => {
    ctx.log.warn("The health of SportsPay's servers could not be read or noted", errorFields(error));
    return [];
  };
  // Read once for all of a line's messages, so that nothing stands between an answer and its being recorded.
  let known: Promise<ServerHealth[]> | undefined;
  const current = (): Promise<ServerHealth[]> =>
    (known ??= ctx.cache.get(CACHE_KEY, () => readHealth(ctx), KNOWN_FOR_MS).catch(warn));
  return {
    read: current,
    async note(server, news) {
      if (withNews((await current())[server], news, ctx.now()) === undefined) return;
      await changeHealth(ctx, server, (all, now) => withNews(all[server], news, now)).catch(warn);
      known = undefined;
    },
  };
}
