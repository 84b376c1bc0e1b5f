import kafkajs, { type Producer } from 'kafkajs';
import { chunksByWeight } from '#lib/base/core/chunks.js';
import type { KafkaMessage, KafkaProducer, KafkaSettings } from '#lib/base/core/destinations.js';
import { clientConfig } from './client-config.js';

const ALL_REPLICAS = -1;
const REPLICATION_TIMEOUT_MS = 6_000;
/** A broker takes batches of about 1 MB unless told otherwise. */
const REQUEST_BYTES_MAX = 800_000;

const bytesOf = ({ value }: KafkaMessage): number => Buffer.byteLength(value);

/** Connects on first use and stays connected. After a failure it starts afresh, and reads the secret again. */
export function kafkaProducer(settings: KafkaSettings, readSecret: () => Promise<string | undefined>): KafkaProducer {
  let current: Promise<Producer> | undefined;

  const connect = async (): Promise<Producer> => {
    const producer = new kafkajs.Kafka(clientConfig(settings, await readSecret())).producer({
      allowAutoTopicCreation: false,
      // The same partition for a key as Kafka's Java client picks.
      createPartitioner: kafkajs.Partitioners.DefaultPartitioner,
    });
    try {
      await producer.connect();
    } catch (error) {
      await producer.disconnect();
      throw error;
    }
    return producer;
  };

  const drop = async (connection: Promise<Producer> | undefined): Promise<void> => {
    if (current === connection) current = undefined;
    await connection?.then((producer) => producer.disconnect()).catch(() => undefined);
  };

  return {
    async send(all) {
      const connection = (current ??= connect());
      try {
        const producer = await connection;
        for (const messages of chunksByWeight(all, bytesOf, { weightMax: REQUEST_BYTES_MAX })) {
          await producer.send({
            topic: settings.topic,
            messages,
            acks: ALL_REPLICAS,
            timeout: REPLICATION_TIMEOUT_MS,
            compression: kafkajs.CompressionTypes.GZIP,
          });
        }
      } catch (error) {
        await drop(connection);
        throw error;
      }
    },
    close: () => drop(current),
  };
}
