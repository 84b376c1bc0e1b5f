import type { Context } from '../core/context.js';
import { notFound, Problem, unavailable } from '../core/problem.js';
import { type RequestMark, toItem } from './envelope.js';
import { earlyWake, itemKey, recordKey } from './keys.js';
import type { Change, Decision, Kind, Ref } from './kind.js';
import { coversTimer, nudge, nudgeWhenDue } from './nudge.js';
import { listUnderProgram } from './program-list.js';
import { enclose, open, type Stored } from './stored.js';

const WRITE_TRIES = 40;

export interface WriteOptions {
  /** Makes the write idempotent: a key seen before changes nothing, or is refused if its request differs. */
  request?: RequestMark;
  /** The caller does the due work itself, right now. If it dies, the sweep takes over. */
  selfDriven?: boolean;
  /** The write before this one sent a message for its timer, which may serve this one too. */
  afterNudge?: boolean;
  /** Someone is waiting, and the write will hardly lose: the publisher's message leaves beside it, not after it. */
  wakesEarly?: boolean;
}

export interface Written<State> extends Stored<State> {
  /** True only for the one caller whose write this was. Only that caller may send what the write recorded. */
  changed: boolean;
}

export async function read<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  ref: Ref,
): Promise<Stored<State> | undefined> {
  const item = await ctx.table.get(itemKey(recordKey(kind.name, ref)));
  return item && open(kind, item);
}

/** In the order asked for, leaving out what does not exist. */
export async function readRecords<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  refs: Ref[],
): Promise<Stored<State>[]> {
  const items = await ctx.table.getMany(refs.map((ref) => itemKey(recordKey(kind.name, ref))));
  return items.map((item) => open(kind, item));
}

/** Like `read`, but a missing record is a 404. */
export async function load<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  ref: Ref,
): Promise<Stored<State>> {
  const record = await read(ctx, kind, ref);
  if (record === undefined) throw notFound(kind.name.replaceAll('-', ' '));
  return record;
}

/** Writes a new record, or returns the one that already has its id. */
export async function create<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  change: Change<State, NoInfer<EventType>>,
  options: WriteOptions = {},
): Promise<Written<State>> {
  return settle(ctx, kind, { ref: change.state, rule: (state) => (state ? undefined : change), options });
}

/** Applies a pure rule to a record. Pass the record if you hold it, to save a read. A loser decides again. */
export async function update<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  target: Ref | Stored<State>,
  rule: (state: State, now: number) => Decision<State, NoInfer<EventType>>,
  options: WriteOptions = {},
): Promise<Written<State>> {
  const known = 'envelope' in target ? target : await load(ctx, kind, target);
  return settle(ctx, kind, { ref: known.state, known, rule: (state, now) => state && rule(state, now), options });
}

/** Like `update`, for a record that may not exist yet. The rule must then return a change or a problem. */
export async function upsert<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  ref: Ref,
  rule: (state: State | undefined, now: number) => Decision<State, NoInfer<EventType>>,
  options: WriteOptions = {},
): Promise<Written<State>> {
  return settle(ctx, kind, { ref, known: await read(ctx, kind, ref), rule, options });
}

/** Writes new records in batches, with no condition. Only for those with no event or timer, that may be overwritten. */
export function writeFinished<State extends Ref>(ctx: Context, kind: Kind<State>, states: State[]): Promise<void> {
  return ctx.table.writeMany({ put: states.map((state) => toItem(enclose(ctx, kind, { state }, {}))) });
}

/** Whether this request has already been applied to the record. Refuses a key that came with another request. */
export function isReplay(record: Stored<unknown> | undefined, request: RequestMark | undefined): boolean {
  const seen = record?.envelope.requests.find(({ key }) => key === request?.key);
  if (seen !== undefined && seen.fingerprint !== request?.fingerprint) {
    throw new Problem(
      422,
      'idempotency_key_reused',
      'This Idempotency-Key came with a different request before. Repeat that request exactly, or use a new key.',
    );
  }
  return seen !== undefined;
}

interface Write<State, EventType extends string> {
  ref: Ref;
  known?: Stored<State>;
  rule: (state: State | undefined, now: number) => Decision<State, EventType>;
  options: WriteOptions;
}

async function settle<State extends Ref, EventType extends string>(
  ctx: Context,
  kind: Kind<State, EventType>,
  { ref, known, rule, options }: Write<State, EventType>,
): Promise<Written<State>> {
  let current = known;
  for (let tries = 0; tries < WRITE_TRIES; tries += 1) {
    const decision = isReplay(current, options.request) ? undefined : rule(current?.state, ctx.now());
    if (decision instanceof Problem) throw decision;
    if (decision === undefined) {
      if (current === undefined) throw notFound(kind.name);
      return { ...current, changed: false };
    }
    const previous = current?.envelope;
    const envelope = enclose(ctx, kind, decision, { previous, request: options.request });
    // A worker passes the outbox on when it wakes a record, which saves this write its second message.
    const wakesAtOnce = !options.selfDriven && envelope.lane === 'work' && (envelope.dueAt ?? Infinity) <= ctx.now();
    const wakesPublisher = Boolean(decision.events?.length) && !wakesAtOnce;
    const isEarly = wakesPublisher && options.wakesEarly && tries === 0;
    await listUnderProgram(ctx, kind, current?.state, decision.state);
    const [isWritten] = await Promise.all([
      ctx.table.put(toItem(envelope, previous), envelope.version - 1),
      isEarly ? nudge(ctx, 'events', earlyWake(envelope.pk, envelope.version)) : undefined,
    ]);
    if (!isWritten) {
      current = await read(ctx, kind, ref);
      // The SDK repeats a put whose answer was lost, and the repeat then fails against the first.
      if (current?.envelope.writeId !== envelope.writeId) continue;
    }
    if (kind.timeline) ctx.trail.length = 0;
    // Two workers that took the same step would otherwise each keep a chain of messages going.
    const hasMessage = (tries > 0 || options.afterNudge) && coversTimer(previous, envelope, ctx.now());
    await Promise.all([
      wakesPublisher && !isEarly ? nudge(ctx, 'events', envelope.pk) : undefined,
      options.selfDriven || hasMessage ? undefined : nudgeWhenDue(ctx, envelope, kind.punctual),
    ]);
    return { state: decision.state, envelope, changed: true };
  }
  throw unavailable('busy', 'Too many changes to this object at once. Try again with the same Idempotency-Key.');
}
