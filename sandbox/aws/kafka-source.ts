// What Lambda's Kafka event source does: it reads the topic as a consumer group, invokes the function with a batch, and
// commits only once the function has returned.
import { setImmediate, setTimeout } from 'node:timers/promises';
import { callbackify } from 'node:util';
import type { Consumer, ListOffsetsOptions, Message, Offsets } from '@platformatic/kafka';
import { FUNCTIONS } from '#infra/functions.js';
import { chunksByWeight, groupBy } from '#lib/base/core/chunks.js';
import type { KafkaSettings } from '#lib/base/core/destinations.js';
import type { Log } from '#lib/base/core/ports.js';
import { clientConfig } from '#lib/events/kafka/client-config.js';
import type { KafkaRecord } from '#lib/events/kafka/inbound/message.js';
import type { LocalAccount } from './account.js';

/** Lambda's 6 MB, less what base64 adds. */
const BATCH = { weightMax: 4_400_000, sizeMax: FUNCTIONS['kafka-reader'].trigger.batchSize };
const RESTART_MS = 2_000;
const CLOSE_MS_MAX = 2_000;
/** Short, so that a sandbox that was killed soon gives up its partitions to the next. */
const GROUP = { sessionTimeout: 6_000, rebalanceTimeout: 6_000, heartbeatInterval: 1_000, requestTimeout: 15_000 };

export function kafkaEvent(records: KafkaRecord[]): object {
  const byPartition = groupBy(records, ({ topic, partition }) => `${topic}-${partition}`);
  return { eventSource: 'SelfManagedKafka', records: Object.fromEntries(byPartition) };
}

const recordOf = ({ topic, partition, offset, timestamp, value }: Message): KafkaRecord => ({
  topic,
  partition,
  offset: Number(offset),
  timestamp: Number(timestamp),
  value: (value as Buffer | null | undefined)?.toString('base64'),
});

async function deliver(account: LocalAccount, messages: Message[]): Promise<void> {
  const weigh = ({ value }: Message): number => (value as Buffer | undefined)?.length ?? 0;
  for (const batch of chunksByWeight(messages, weigh, BATCH)) {
    await account.invoke('kafka-reader', kafkaEvent(batch.map(recordOf)));
    for (const last of new Map(batch.map((message) => [message.partition, message])).values()) await last.commit();
  }
}

/** librdkafka's mock cluster, which stands in for a broker on many machines, garbles the offsets of several partitions. */
function askOffsetsSingly(consumer: Consumer, topic: string): void {
  const ask = consumer.listOffsets.bind(consumer);
  const singly = async (options: ListOffsetsOptions): Promise<Offsets> => {
    const { partitions = [] } = (await consumer.metadata({ topics: [topic] })).topics.get(topic) ?? {};
    const offsetOf = async (partition: number): Promise<bigint> =>
      (await ask({ ...options, partitions: { [topic]: [partition] } })).get(topic)?.[partition] ?? -1n;
    return new Map([[topic, await Promise.all([...partitions.keys()].map(offsetOf))]]);
  };
  Object.assign(consumer, { listOffsets: callbackify(singly) });
}

async function consume(account: LocalAccount, consumer: Consumer, topic: string): Promise<void> {
  askOffsetsSingly(consumer, topic);
  const from = { mode: 'committed', fallbackMode: 'earliest' } as const;
  const stream = await consumer.consume({ ...from, topics: [topic], autocommit: false, maxWaitTime: 250 });
  let waiting: Message[] = [];
  for await (const message of stream as AsyncIterable<Message>) {
    waiting.push(message);
    if (stream.readableLength === 0) await setImmediate();
    if (stream.readableLength > 0 && waiting.length < BATCH.sizeMax) continue;
    await deliver(account, waiting);
    waiting = [];
  }
}

async function poll(account: LocalAccount, settings: KafkaSettings, log: Log, signal: AbortSignal): Promise<void> {
  if (settings.inbound === undefined) return;
  const { topic, consumerGroupId: groupId } = settings.inbound;
  const { Consumer, explain, within } = await import('#lib/events/kafka/library.js');
  let said: string | undefined;
  while (!signal.aborted) {
    const consumer = new Consumer({ ...clientConfig(settings), ...GROUP, groupId });
    let stop = (): void => undefined;
    const ended = new Promise<void>((resolve, reject) => {
      stop = resolve;
      consumer.on('error', reject);
    });
    signal.addEventListener('abort', stop);
    // After any failure it starts again from the committed offsets, as Lambda does.
    await Promise.race([consume(account, consumer, topic), ended]).catch((error) => {
      if (explain(error) !== said) log.warn('The inbound topic is not being read', { topic, cause: explain(error) });
      said = explain(error);
    });
    signal.removeEventListener('abort', stop);
    await within(CLOSE_MS_MAX, consumer.close(true)).catch(() => undefined);
    await setTimeout(RESTART_MS, undefined, { signal }).catch(() => undefined);
  }
}

/** Does nothing unless the environment names an inbound topic. It runs in real time, whatever the clock says. */
export function startKafkaSource(account: LocalAccount, log: Log): { close(): Promise<void> } {
  const { kafka } = account.services().config;
  const stopping = new AbortController();
  const running = kafka && poll(account, kafka, log, stopping.signal);
  return {
    async close() {
      stopping.abort();
      await running;
    },
  };
}
