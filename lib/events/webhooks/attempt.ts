import type { Context } from '#lib/base/core/context.js';
import { SECOND } from '#lib/base/core/time.js';
import { update } from '#lib/base/records/store.js';
import type { LoggedEvent } from '../log/event.js';
import type { Attempt } from './delivery.js';
import { type EndpointState, endpointKind } from './endpoint.js';
import { afterAttempts } from './rules.js';
import { secretsOf } from './secrets.js';

export const REPLY_TIMEOUT_MS = 10 * SECOND;

export async function attemptDelivery(
  ctx: Context,
  endpoint: EndpointState,
  event: LoggedEvent,
): Promise<Attempt | undefined> {
  const secrets = await secretsOf(ctx, endpoint);
  const at = ctx.now();
  const message = { url: endpoint.url, id: event.id, body: JSON.stringify(event), secrets };
  const outcome = await ctx.webhooks({ ...message, timeoutMs: REPLY_TIMEOUT_MS });
  return outcome && { at, durationMs: ctx.now() - at, ...outcome };
}

export async function noteHealth(ctx: Context, endpoint: EndpointState, attempts: Attempt[]): Promise<void> {
  if (attempts.length === 0) return;
  await update(ctx, endpointKind, endpoint, (state, now) => afterAttempts(state, { url: endpoint.url, attempts }, now));
}
