// Takes a batch from Lambda's Kafka event source. If this throws, Lambda commits nothing and sends the messages again.
import pMap from 'p-map';
import * as z from 'zod';
import { findSettings, forgetMerchant } from '#lib/accounts/merchants/merchant.js';
import { chunksByWeight, groupBy } from '#lib/base/core/chunks.js';
import { branch, type Context, type Handler } from '#lib/base/core/context.js';
import { deriveId } from '#lib/base/core/ids.js';
import { jsonBytes } from '#lib/base/core/json.js';
import { Problem } from '#lib/base/core/problem.js';
import { recordKey } from '#lib/base/records/keys.js';
import type { Ref } from '#lib/base/records/kind.js';
import { readRefs } from '#lib/base/records/list.js';
import { upsert } from '#lib/base/records/store.js';
import { appendOutboxes } from '../../log/append.js';
import { type Accepted, type KafkaRecord, readMessage, recordSchema } from './message.js';
import { kafkaPositionKind, taken } from './position.js';
import { setAside, setAsideKind, setAsideRef } from './set-aside.js';

const eventSchema = z.object({ records: z.record(z.string(), z.array(recordSchema)) });

const AT_ONCE = 20;
/** An outbox has room for two such writes: the one just logged, and the next. */
const WRITE = { weightMax: 80_000, sizeMax: 200 };
const BACKLOG_WAITS_MAX = 40;
const BACKLOG_WAIT_MS = 250;

/** A message that was set aside stays so, or whoever has since sent it again would get it twice. */
async function notSetAside(ctx: Context, records: KafkaRecord[]): Promise<KafkaRecord[]> {
  const byId = new Map(records.map((record) => [setAsideRef(record).id, record]));
  for (const { id } of await readRefs(ctx, setAsideKind, [...byId.values()].map(setAsideRef))) byId.delete(id);
  return [...byId.values()];
}

async function isMerchant(ctx: Context, id: string): Promise<boolean> {
  if (await findSettings(ctx, id)) return true;
  // It may have been made since the cache last looked.
  forgetMerchant(ctx, id);
  return (await findSettings(ctx, id)) !== undefined;
}

async function raise(ctx: Context, ref: Ref, messages: Accepted[]): Promise<void> {
  for (let waits = 0; ; waits += 1) {
    try {
      await upsert(ctx, kafkaPositionKind, ref, (position) => taken(ref, position, messages));
      return;
    } catch (error) {
      // The publisher has claimed what is there, and is about to release it.
      const isBacklog = error instanceof Problem && error.code === 'events_backlogged';
      if (!isBacklog || waits === BACKLOG_WAITS_MAX) throw error;
      await ctx.pause(BACKLOG_WAIT_MS);
    }
  }
}

async function append(ctx: Context, merchantId: string, messages: Accepted[]): Promise<void> {
  if (!(await isMerchant(ctx, merchantId))) {
    const refusal = { reason: 'unknown_merchant', detail: 'No merchant has its merchantId.' } as const;
    await pMap(messages, ({ record }) => setAside(ctx, record, refusal), { concurrency: AT_ONCE });
    return;
  }
  for (const [id, own] of groupBy(messages, ({ record }) => deriveId('kps', record.topic, String(record.partition)))) {
    const ref = { merchantId, id };
    for (const chunk of chunksByWeight(own, ({ event }) => jsonBytes(event), WRITE)) {
      await raise(ctx, ref, chunk);
      // Logging these also takes the ones before out of the outbox.
      await appendOutboxes(ctx, merchantId, [recordKey(kafkaPositionKind.name, ref)]);
    }
  }
}

export const readInbound: Handler<unknown, void> = async (ctx, event) => {
  const records = await notSetAside(ctx, Object.values(eventSchema.parse(event).records).flat());
  const accepted: Accepted[] = [];
  const sort = async (record: KafkaRecord): Promise<void> => {
    const message = readMessage(record);
    if ('reason' in message) await setAside(ctx, record, message);
    else accepted.push(message);
  };
  await pMap(records, sort, { concurrency: AT_ONCE });
  accepted.sort((a, b) => a.record.offset - b.record.offset);
  await pMap(
    groupBy(accepted, ({ merchantId }) => merchantId),
    ([merchantId, messages]) => append(branch(ctx, 'kafka'), merchantId, messages),
    { concurrency: AT_ONCE, stopOnError: false },
  );
};
