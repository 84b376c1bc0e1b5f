// Turns a state and its events into an envelope, and back.

import type { Context } from '../core/context.js';
import { jsonBytes } from '../core/json.js';
import { unavailable } from '../core/problem.js';
import { DAY } from '../core/time.js';
import { type Envelope, fromItem, type OutboxEntry, type RequestMark, toItem } from './envelope.js';
import { recordKey } from './keys.js';
import type { Change, Kind, Ref } from './kind.js';
import type { Item } from './table.js';

export interface Stored<State> {
  state: State;
  envelope: Envelope;
}

/** With these bounds, and those on each state, a record stays under DynamoDB's 400 KB. */
const OUTBOX_BYTES_MAX = 220_000;
const REQUESTS_KEPT = 100;
const EXCHANGES_KEPT = 40;

/** The log needs an outbox until it is published, whatever its record's own lifetime. */
const UNPUBLISHED_KEPT_MS = 14 * DAY;

const formatOf = (kind: { migrations?: unknown[] }): number => (kind.migrations?.length ?? 0) + 1;

export function open<State extends Ref>(kind: Kind<State, string> | Kind<State>, item: Item): Stored<State> {
  const envelope = fromItem(item);
  return { state: stateOf(kind, envelope), envelope };
}

export function stateOf<State extends Ref>(kind: Kind<State, string> | Kind<State>, envelope: Envelope): State {
  if (envelope.format > formatOf(kind)) {
    throw new Error(`${envelope.pk} has format ${envelope.format}, which is newer than this release can read`);
  }
  const pending = kind.migrations?.slice(envelope.format - 1) ?? [];
  const current = pending.reduce<unknown>((state, migrate) => migrate(state), JSON.parse(envelope.state));
  return kind.schema.parse(current);
}

export function listKeyOf(kindName: string, merchantId: string, group?: string): string {
  return group === undefined ? `${kindName}#${merchantId}` : `${kindName}#${merchantId}#${group}`;
}

export function enclose<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  { state, events = [] }: Change<State, EventType>,
  { previous, request }: { previous?: Envelope; request?: RequestMark },
): Envelope {
  const eventCount = previous?.eventCount ?? 0;
  const writeId = newWriteId(ctx);
  const outbox = [...(previous?.outbox ?? [])];
  if (events.length > 0) {
    const numbered = events.map((event, i) => ({
      objectVersion: eventCount + i + 1,
      ...(typeof event === 'string' ? { type: event } : event),
    }));
    // The platform's own events are named by its request, so that a repeat after a restore is the same event.
    const salt = kind.published && writeId;
    append(outbox, { at: ctx.now(), actor: ctx.actor, salt, snapshot: kind.published?.view(state), events: numbered });
  }
  const requests = [...(previous?.requests ?? []), ...(request ? [request] : [])];
  // The first request made the record, and is remembered for good.
  if (requests.length > REQUESTS_KEPT) requests.splice(1, 1);
  const dueAt = kind.dueAt?.(state);
  const listOrder = kind.listOrder?.(state);
  const group = kind.group?.(state);
  const discardAt = kind.discardAt?.(state);
  const keptUntil = outbox.length === 0 ? 0 : ctx.now() + UNPUBLISHED_KEPT_MS;
  return {
    pk: recordKey(kind.name, state),
    format: formatOf(kind),
    version: (previous?.version ?? 0) + 1,
    writeId,
    state: JSON.stringify(state),
    eventCount: eventCount + events.length,
    outbox,
    requests,
    exchanges: kind.timeline ? [...(previous?.exchanges ?? []), ...ctx.trail].slice(-EXCHANGES_KEPT) : [],
    dueAt,
    lane: dueAt === undefined ? undefined : (kind.lane?.(state) ?? 'work'),
    listKey: listOrder === undefined ? undefined : listKeyOf(kind.name, state.merchantId),
    listOrder,
    groupKey: group && listKeyOf(kind.name, state.merchantId, group.name),
    groupOrder: group?.order,
    ttl: discardAt === undefined ? undefined : Math.ceil(Math.max(discardAt, keptUntil) / 1_000),
    frugal: kind.frugal,
  };
}

function newWriteId(ctx: Context): string {
  return ctx.randomBytes(6).toString('base64url');
}

/** For a write that changes nothing of the state. Says whether it won. */
export function putAmended(ctx: Context, known: Envelope, changes: Partial<Envelope> = {}): Promise<boolean> {
  const amended = { ...known, ...changes, version: known.version + 1, writeId: newWriteId(ctx) };
  return ctx.table.put(toItem(amended), known.version);
}

function append(outbox: OutboxEntry[], entry: OutboxEntry): void {
  outbox.push(entry);
  if (outbox.length > 1 && jsonBytes(outbox) > OUTBOX_BYTES_MAX) {
    throw unavailable('events_backlogged', 'This object has too many unpublished events. Try again in a minute.');
  }
}
