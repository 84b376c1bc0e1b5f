// A restored table has a new name, and still holds the old one in this record. That is how Dues notices.
import * as z from 'zod';
import type { Context } from '../core/context.js';
import { instantSchema } from '../core/fields.js';
import { deriveId } from '../core/ids.js';
import { instant, instantOrNull } from '../core/time.js';
import { type Change, type Kind, PLATFORM } from './kind.js';
import { upsert } from './store.js';

const statusSchema = z.enum(['catching_up', 'awaiting_release', 'released']);

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  tableName: z.string(),
  /** The latest one, if the table has ever been restored. */
  restore: z
    .object({
      id: z.string(),
      noticedAt: z.number(),
      releasedAt: z.number().optional(),
      /** While it catches up: first every merchant's check is started, and then each is waited for. */
      work: z
        .object({ phase: z.enum(['starting', 'waiting']), cursor: z.string().optional(), dueAt: z.number() })
        .optional(),
    })
    .optional(),
});
export type RestoreState = z.infer<typeof stateSchema>;
export type Restore = NonNullable<RestoreState['restore']>;

export const restoreSchema = z
  .object({
    restoreId: z.string().nullable().describe('Null, like `status`, if the table has never been restored.'),
    status: statusSchema.nullable(),
    tableName: z.string(),
    noticedAt: instantSchema.nullable(),
    releasedAt: instantSchema.nullable(),
  })
  .meta({ id: 'Restore' });

export function restoreView({ tableName, restore }: RestoreState): z.infer<typeof restoreSchema> {
  if (restore === undefined) return { restoreId: null, status: null, tableName, noticedAt: null, releasedAt: null };
  const { id: restoreId, noticedAt, releasedAt, work } = restore;
  const status = releasedAt !== undefined ? 'released' : work ? 'catching_up' : 'awaiting_release';
  return { restoreId, status, tableName, noticedAt: instant(noticedAt), releasedAt: instantOrNull(releasedAt) };
}

const EVENTS = {
  'restore.noticed': "Dues runs on a restored table, and holds back unattended charges. It is in the platform's log.",
  'restore.caught_up': "The gateways' books have been read. Dues waits to be released.",
  'restore.released': 'Someone let Dues go on after a restore.',
};
type RestoreEvent = keyof typeof EVENTS;

export const restoreKind: Kind<RestoreState, RestoreEvent> = {
  name: 'restore',
  schema: stateSchema,
  punctual: true,
  dueAt: ({ restore }) => restore?.work?.dueAt,
  published: { schema: restoreSchema, view: restoreView, events: EVENTS },
};

export const RESTORE_REF = { merchantId: PLATFORM, id: 'latest' };

export const isHolding = (restore: Restore | undefined): boolean =>
  restore !== undefined && restore.releasedAt === undefined;

/** Reads afresh, and notes the table's name or its restore if this is the first to see it. */
export async function readRestore(ctx: Context): Promise<RestoreState> {
  const { tableName, tableIsBrought } = ctx.config;
  const rule = (known: RestoreState | undefined, now: number): Change<RestoreState, RestoreEvent> | undefined => {
    if (known?.tableName === tableName) return undefined;
    // A backup from before this record existed holds no name. Only the stack's own table is surely not one.
    if (known === undefined && !tableIsBrought) return { state: { ...RESTORE_REF, tableName } };
    const work = { phase: 'starting' as const, dueAt: now };
    const restore = { id: deriveId('rst', tableName, String(now)), noticedAt: now, work };
    return { state: { ...RESTORE_REF, tableName, restore }, events: ['restore.noticed'] };
  };
  // Not every function may wake a worker, so that is left to the sweep.
  return (await upsert(ctx, restoreKind, RESTORE_REF, rule, { selfDriven: true })).state;
}

const CACHE_KEY = 'restore';

/** A function keeps its table for life, so this costs it one read, unless Dues is on hold. */
export async function latestRestore(ctx: Context): Promise<Restore | undefined> {
  const load = (): Promise<RestoreState> => readRestore(ctx);
  const { restore } = await ctx.cache.get(CACHE_KEY, load, Number.POSITIVE_INFINITY);
  return isHolding(restore) ? (await ctx.cache.get(CACHE_KEY, load)).restore : restore;
}

export const forgetRestore = (ctx: Context): void => ctx.cache.forget(CACHE_KEY);
