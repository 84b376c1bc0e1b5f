// A record with nothing to do but arrive, so that `dues doctor` can see each way that real ones take.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { DAY } from '#lib/base/core/time.js';
import { type Kind, PLATFORM } from '#lib/base/records/kind.js';
import { LANES } from '#lib/base/records/lanes.js';
import { read, update } from '#lib/base/records/store.js';
import { onDue } from '#lib/base/records/wake.js';

const stateSchema = z.object({
  merchantId: z.string(),
  id: z.string(),
  createdAt: z.number(),
  timer: z.object({ dueAt: z.number(), lane: z.enum(LANES) }).optional(),
  arrivedAt: z.number().optional(),
});
export type Probe = z.infer<typeof stateSchema>;

export const probeKind: Kind<Probe, 'probe.started'> = {
  name: 'probe',
  schema: stateSchema,
  dueAt: ({ timer }) => timer?.dueAt,
  lane: ({ timer }) => timer?.lane ?? 'work',
  discardAt: ({ createdAt }) => createdAt + DAY,
  published: {
    schema: z.object({ id: z.string() }),
    view: ({ id }) => ({ id }),
    events: { 'probe.started': "`dues doctor` is trying the deployment. It is in the platform's log. Ignore it." },
  },
};

export async function noteArrival(ctx: Context, id: string): Promise<void> {
  const record = await read(ctx, probeKind, { merchantId: PLATFORM, id });
  if (record === undefined) return;
  await update(ctx, probeKind, record, (probe, now) =>
    probe.arrivedAt === undefined ? { state: { ...probe, timer: undefined, arrivedAt: now } } : undefined,
  );
}

export const probeWaker = onDue(probeKind, (ctx, { state }) => noteArrival(ctx, state.id));
