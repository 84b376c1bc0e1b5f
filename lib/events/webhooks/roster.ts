// The ids of one owner's endpoints. The index of endpoints lags, and a new endpoint must miss no event.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { wrongState } from '#lib/base/core/problem.js';
import { type Kind, PLATFORM, type Ref } from '#lib/base/records/kind.js';
import { readMany, readRefs } from '#lib/base/records/list.js';
import { update, upsert } from '#lib/base/records/store.js';
import { type EndpointState, endpointKind } from './endpoint.js';

const ENDPOINTS_MAX = 20;

const stateSchema = z.object({ merchantId: z.string(), id: z.string(), endpointIds: z.array(z.string()) });

export const rosterKind: Kind<z.infer<typeof stateSchema>> = { name: 'webhook-roster', schema: stateSchema };

const rosterOf = (merchantId: string): Ref => ({ merchantId, id: 'all' });

export async function enrol(ctx: Context, { merchantId, id }: Ref): Promise<void> {
  await upsert(ctx, rosterKind, rosterOf(merchantId), (roster) => {
    const ids = roster?.endpointIds ?? [];
    if (ids.includes(id)) return undefined;
    if (ids.length < ENDPOINTS_MAX) return { state: { ...rosterOf(merchantId), endpointIds: [...ids, id] } };
    return wrongState(`There are already ${ENDPOINTS_MAX} endpoints. Delete one first.`, 'too_many_endpoints');
  });
}

export async function strike(ctx: Context, { merchantId, id }: Ref): Promise<void> {
  await update(ctx, rosterKind, rosterOf(merchantId), (roster) => ({
    state: { ...roster, endpointIds: roster.endpointIds.filter((other) => other !== id) },
  }));
}

/** The enabled endpoints that get this log: its owner's and the platform's. */
export async function endpointsOfLog(ctx: Context, merchantId: string): Promise<EndpointState[]> {
  const rosters = await readRefs(ctx, rosterKind, [merchantId, PLATFORM].map(rosterOf));
  const lists = await Promise.all(rosters.map((of) => readMany(ctx, endpointKind, of.merchantId, of.endpointIds)));
  return lists.flat().filter(({ status }) => status === 'enabled');
}
