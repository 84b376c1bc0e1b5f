import type { BaseOptions } from '@platformatic/kafka';
import { chunksByWeight, groupBy } from '#lib/base/core/chunks.js';
import type { KafkaCluster, KafkaMessage, KafkaSettings } from '#lib/base/core/destinations.js';
import { compatibilityPartitioner, explain, Producer, within } from './library.js';

const ALL_REPLICAS = -1;
/** A broker takes batches of about 1 MB unless told otherwise. */
const REQUEST_BYTES_MAX = 800_000;
/** The follower allows 30 seconds for a batch. */
const SEND_MS_MAX = 20_000;

type Placed = KafkaMessage & { partition: number };

const bytesOf = ({ value }: KafkaMessage): number => Buffer.byteLength(value);

function onWire({
  topic,
  partition,
  key,
  value,
  headers,
}: Placed): Parameters<Producer['send']>[0]['messages'][number] {
  return {
    topic,
    partition,
    key: key === null ? undefined : Buffer.from(key),
    value: Buffer.from(value),
    headers: new Map(Object.entries(headers).map(([name, text]) => [Buffer.from(name), Buffer.from(text)])),
  };
}

/** Connects on first use and stays connected. After a failure it starts afresh, and reads the secret again. */
export function kafkaProducer(
  { compression = 'gzip' }: KafkaSettings,
  readOptions: () => Promise<BaseOptions>,
): Pick<KafkaCluster, 'send' | 'close'> {
  let current: Promise<Producer> | undefined;
  const turns = new Map<string, number>();

  /** A key goes to the partition that Kafka's Java client picks for it. */
  const spread = ({ topic, key }: KafkaMessage): number => {
    if (key !== null) return compatibilityPartitioner({ topic }, Buffer.from(key));
    turns.set(topic, (turns.get(topic) ?? -1) + 1);
    return turns.get(topic) ?? 0;
  };

  const sendToPartition = async (producer: Producer, all: Placed[]): Promise<void> => {
    for (const messages of chunksByWeight(all, bytesOf, { weightMax: REQUEST_BYTES_MAX })) {
      const { offsets = [] } = await producer.send({ messages: messages.map(onWire), acks: ALL_REPLICAS, compression });
      // Silence must never count as delivery: the position is committed on the strength of this.
      if (offsets.length !== 1 || offsets[0]?.partition !== all[0]?.partition) {
        throw new Error('A broker did not confirm the messages.');
      }
    }
  };

  // One request a partition: the client retries a request whole, at the leader of its first message.
  const sendAll = async (producer: Producer, messages: KafkaMessage[]): Promise<void> => {
    const { topics } = await producer.metadata({ topics: [...new Set(messages.map(({ topic }) => topic))] });
    const placed = messages.map((message) => {
      const count = topics.get(message.topic)?.partitionsCount;
      if (!count) throw new Error(`Unknown topic ${message.topic}.`);
      return { ...message, partition: spread(message) % count };
    });
    const groups = [...groupBy(placed, ({ topic, partition }) => `${topic} ${partition}`).values()];
    const results = await Promise.allSettled(groups.map((group) => sendToPartition(producer, group)));
    const errors = results.flatMap((result): unknown[] => (result.status === 'rejected' ? [result.reason] : []));
    if (errors.length > 0) throw new AggregateError(errors);
  };

  const drop = async (connection: Promise<Producer> | undefined): Promise<void> => {
    if (current === connection) current = undefined;
    const closed = connection?.then((producer) => producer.close(true));
    await within(1_000, Promise.resolve(closed)).catch(() => undefined);
  };

  return {
    async send(messages) {
      if (messages.length === 0) return;
      const connection = (current ??= readOptions().then((options) => new Producer(options)));
      try {
        await within(SEND_MS_MAX, sendAll(await connection, messages));
      } catch (cause) {
        await drop(connection);
        throw new Error(`Kafka did not take the events. ${explain(cause)}`, { cause });
      }
    },
    close: () => drop(current),
  };
}
