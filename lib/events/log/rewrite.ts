import type { Context } from '#lib/base/core/context.js';
import { unavailable } from '#lib/base/core/problem.js';
import { recordKey } from '#lib/base/records/keys.js';
import type { Ref } from '#lib/base/records/kind.js';
import type { Key } from '#lib/base/records/table.js';
import { appendOutboxes } from './append.js';
import { eventSchema, type LoggedEvent } from './event.js';
import { pack, putRun, readRun, unpack } from './log-items.js';
import { runKeysOfObject } from './read.js';

const REWRITE_TRIES = 20;

/** Pure, and harmless to apply twice. It can change nothing of an event but these two fields. */
export type Rewrite = (event: LoggedEvent) => Pick<LoggedEvent, 'data' | 'detail'>;

/**
 * Rewrites in place every event that the record has raised so far, those still in its outbox too, and the logged
 * custom events that name it. Change the record first, so that its later events need no rewriting.
 */
export async function rewriteEvents(ctx: Context, kind: { name: string }, ref: Ref, rewrite: Rewrite): Promise<void> {
  const { merchantId, id } = ref;
  await appendOutboxes(ctx, merchantId, [recordKey(kind.name, ref)]);
  const apply = (event: LoggedEvent): LoggedEvent => {
    if (event.objectId !== id) return event;
    const { data, detail } = rewrite(structuredClone(event));
    return eventSchema.parse({ ...event, data, detail });
  };
  for await (const key of runKeysOfObject(ctx, merchantId, id)) await rewriteRun(ctx, merchantId, key, apply);
}

async function rewriteRun(
  ctx: Context,
  merchantId: string,
  key: Key,
  apply: (event: LoggedEvent) => LoggedEvent,
): Promise<void> {
  for (let tries = 0; tries < REWRITE_TRIES; tries += 1) {
    const run = await readRun(ctx, key);
    if (run === undefined) return;
    const events = pack(unpack(run).map(apply));
    if (events === run.events || (await putRun(ctx, merchantId, { ...run, version: run.version + 1, events }))) return;
  }
  throw unavailable('busy', 'The event log is busy. Try again.');
}
