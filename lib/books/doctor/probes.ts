// Sends one probe along each way, so that one that is blocked hides no other.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { notFound } from '#lib/base/core/problem.js';
import { SECOND } from '#lib/base/core/time.js';
import { PLATFORM } from '#lib/base/records/kind.js';
import { readMany } from '#lib/base/records/list.js';
import { create, read } from '#lib/base/records/store.js';
import { busFollower } from '#lib/events/log/bus.js';
import { consumerKind } from '#lib/events/log/consumer.js';
import { unpack } from '#lib/events/log/log-items.js';
import { type Probe, probeKind } from '#lib/events/log/probe.js';
import { runsOfObject } from '#lib/events/log/read.js';

/** The queues whose functions know a probe. */
const QUEUES = ['work', 'acks', 'charges', 'reconciliation', 'followers', 'webhooks', 'redeliveries', 'mail'] as const;
const WAYS = [...QUEUES, 'sweep', 'notifications'] as const;
/** A timer that is not due when it is written gets no message, so only the sweep can wake it. */
const SWEEP_AFTER_MS = 5 * SECOND;

export const probeSchema = z
  .object({
    id: z.string(),
    arrived: z.array(z.string()),
    waiting: z.array(z.string()).describe('Queues by their names, `sweep`, `log` and `bus`.'),
    notification: z.string().describe("Post this to any merchant's notification URL, to try `notifications`."),
    mailSender: z.string().nullable(),
    mailPerSecond: z.int(),
  })
  .meta({ id: 'Probe' });

export async function startProbe(ctx: Context, id: string): Promise<void> {
  const createdAt = ctx.now();
  const start = (suffix: string, timer?: Probe['timer']): Promise<unknown> =>
    create(ctx, probeKind, {
      state: { merchantId: PLATFORM, id: `${id}${suffix}`, createdAt, timer },
      events: suffix === '' ? ['probe.started'] : [],
    });
  await Promise.all([
    start(''),
    start('.notifications'),
    start('.sweep', { dueAt: createdAt + SWEEP_AFTER_MS, lane: 'work' }),
    ...QUEUES.map((lane) => start(`.${lane}`, { dueAt: createdAt, lane })),
  ]);
}

async function offsetOfEvent(ctx: Context, id: string): Promise<number | undefined> {
  for await (const run of runsOfObject(ctx, PLATFORM, id))
    return unpack(run).find(({ objectId }) => objectId === id)?.offset;
  return undefined;
}

export async function readProbe(ctx: Context, id: string): Promise<z.infer<typeof probeSchema>> {
  const probes = await readMany(
    ctx,
    probeKind,
    PLATFORM,
    WAYS.map((way) => `${id}.${way}`),
  );
  if (probes.length === 0) throw notFound('probe');
  const offset = await offsetOfEvent(ctx, id);
  const bus = await read(ctx, consumerKind, { merchantId: PLATFORM, id: busFollower.name });
  const ways = [
    ...probes.map((probe) => ({ name: probe.id.slice(id.length + 1), hasArrived: probe.arrivedAt !== undefined })),
    { name: 'log', hasArrived: offset !== undefined },
    { name: 'bus', hasArrived: (bus?.state.offset ?? 0) > (offset ?? Infinity) },
  ];
  const named = (wanted: boolean): string[] =>
    ways.filter(({ hasArrived }) => hasArrived === wanted).map(({ name }) => name);
  const { mailSender = null, mailPerSecond } = ctx.config;
  return {
    id,
    arrived: named(true),
    waiting: named(false),
    notification: `${id}.notifications`,
    mailSender,
    mailPerSecond,
  };
}
