// Making and changing endpoints.
import * as z from 'zod';
import type { Context } from '#lib/base/core/context.js';
import { descriptionSchema, text } from '#lib/base/core/fields.js';
import { deriveId } from '#lib/base/core/ids.js';
import { invalid, notFound, wrongState } from '#lib/base/core/problem.js';
import { urlFault } from '#lib/base/http/public-address.js';
import type { RequestMark } from '#lib/base/records/envelope.js';
import type { Change, Ref } from '#lib/base/records/kind.js';
import { create, isReplay, load, read, update } from '#lib/base/records/store.js';
import { typePatternsSchema } from '../log/event.js';
import { highWaterMark } from '../log/offsets.js';
import { type EndpointEvent, type EndpointState, endpointKind } from './endpoint.js';
import { enrol } from './roster.js';
import { disabled, withCleanRecord } from './rules.js';
import { newSealedSecret } from './secrets.js';

const CONCURRENCY_DEFAULT = 20;
const CONCURRENCY_MAX = 500;

export const newEndpointSchema = z.strictObject({
  url: text(2_000).describe('HTTPS, on a public address. The sandbox also takes loopback.'),
  types: typePatternsSchema.nullish().describe('Types, or families such as `payment.*`. The default is every type.'),
  description: descriptionSchema.nullish(),
  maxConcurrency: z
    .int()
    .min(1)
    .max(CONCURRENCY_MAX)
    .optional()
    .describe(`How many of one log's events may be under way at once. The default is ${CONCURRENCY_DEFAULT}.`),
});

export const endpointChangesSchema = newEndpointSchema.partial().extend({
  status: z.enum(['enabled', 'disabled']).optional(),
});

export function checkUrl(ctx: Context, url: string | undefined): void {
  const fault = url === undefined ? undefined : urlFault(url, ctx.config.allowLoopback);
  if (fault !== undefined) throw invalid('url', fault);
}

export async function createEndpoint(
  ctx: Context,
  merchantId: string,
  { url, types, description, maxConcurrency = CONCURRENCY_DEFAULT }: z.infer<typeof newEndpointSchema>,
  { idSeed, request }: { idSeed: string; request: RequestMark | undefined },
): Promise<EndpointState> {
  checkUrl(ctx, url);
  const ref = { merchantId, id: deriveId('whe', merchantId, idSeed) };
  const existing = await read(ctx, endpointKind, ref);
  if (existing && isReplay(existing, request)) return existing.state;
  const keyed = { ...ref, wrappedKey: (await ctx.kms.generate(merchantId)).wrapped };
  const state: EndpointState = {
    ...keyed,
    status: 'enabled',
    url,
    types: types ?? undefined,
    description: description ?? undefined,
    maxConcurrency,
    createdAt: ctx.now(),
    startOffset: await highWaterMark(ctx, merchantId),
    sealedSecret: await newSealedSecret(ctx, keyed),
  };
  await enrol(ctx, ref);
  return (await create(ctx, endpointKind, { state }, { request })).state;
}

export async function loadEndpoint(ctx: Context, ref: Ref): Promise<EndpointState> {
  const { state } = await load(ctx, endpointKind, ref);
  if (state.status === 'deleted') throw notFound('webhook endpoint');
  return state;
}

export async function loadEnabled(ctx: Context, ref: Ref): Promise<EndpointState> {
  const endpoint = await loadEndpoint(ctx, ref);
  if (endpoint.status !== 'enabled') throw wrongState('This endpoint is disabled. Enable it first.');
  return endpoint;
}

export async function changeEndpoint(
  ctx: Context,
  ref: Ref,
  rule: (endpoint: EndpointState, now: number) => Change<EndpointState, EndpointEvent>,
  request: RequestMark | undefined,
): Promise<EndpointState> {
  const { state } = await update(
    ctx,
    endpointKind,
    ref,
    (endpoint, now) => (endpoint.status === 'deleted' ? notFound('webhook endpoint') : rule(endpoint, now)),
    { request },
  );
  return state;
}

export function edited(
  endpoint: EndpointState,
  {
    url = endpoint.url,
    types,
    description,
    maxConcurrency = endpoint.maxConcurrency,
    status,
  }: z.infer<typeof endpointChangesSchema>,
  now: number,
): Change<EndpointState, EndpointEvent> {
  const state: EndpointState = {
    ...(url === endpoint.url ? endpoint : withCleanRecord(endpoint)),
    url,
    maxConcurrency,
    types: types === undefined ? endpoint.types : (types ?? undefined),
    description: description === undefined ? endpoint.description : (description ?? undefined),
  };
  if (status === undefined || status === endpoint.status) return { state };
  if (status === 'disabled') return disabled(state, 'requested');
  return { state: { ...withCleanRecord(state), status, disabledReason: undefined, round: { at: now } } };
}
