import type { Context } from '../core/context.js';
import { deriveId } from '../core/ids.js';
import { instant } from '../core/time.js';
import { type Envelope, fromItem } from './envelope.js';
import { itemKey, parseRecordKey } from './keys.js';
import { putAmended } from './stored.js';

/** A plan that is being paid off is written many times in a row, and can win many of these races. */
const CLEAR_TRIES = 200;

export interface PendingEvent {
  id: string;
  merchantId: string;
  type: string;
  createdAt: string;
  actor: string;
  objectType: string;
  objectId: string;
  /** Counts the object's events from 1, with no gaps. */
  objectVersion: number;
  data: unknown;
  detail?: Record<string, unknown>;
}

export async function readEnvelopes(ctx: Context, keys: string[]): Promise<Envelope[]> {
  return (await ctx.table.getMany(keys.map(itemKey))).map(fromItem);
}

export const eventId = (pk: string, objectVersion: number, salt = ''): string =>
  deriveId('evt', pk, `${objectVersion}${salt && ` ${salt}`}`);

export function pendingEvents({ pk, outbox }: Envelope): PendingEvent[] {
  const { kindName, merchantId, id } = parseRecordKey(pk);
  return outbox.flatMap(({ at, actor, salt, snapshot, events }) =>
    events.map(({ type, objectVersion, detail }) => ({
      id: eventId(pk, objectVersion, salt),
      merchantId,
      type,
      createdAt: instant(at),
      actor,
      objectType: kindName,
      objectId: id,
      objectVersion,
      data: snapshot,
      detail,
    })),
  );
}

/** Drops the events up to and including this `objectVersion`, and keeps any that were raised since. */
export async function clearOutbox(ctx: Context, known: Envelope, throughVersion: number): Promise<void> {
  let envelope: Envelope | undefined = known;
  for (let tries = 0; tries < CLEAR_TRIES; tries += 1) {
    if (!envelope?.outbox[0]?.events.some((event) => event.objectVersion <= throughVersion)) return;
    const outbox = envelope.outbox
      .map((entry) => ({ ...entry, events: entry.events.filter((event) => event.objectVersion > throughVersion) }))
      .filter((entry) => entry.events.length > 0);
    if (await putAmended(ctx, envelope, { outbox })) return;
    [envelope] = await readEnvelopes(ctx, [known.pk]);
  }
  throw new Error(`The outbox of ${known.pk} kept changing while it was being cleared`);
}
