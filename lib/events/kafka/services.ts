import assert from 'node:assert';
import type { Connect } from '#lib/base/aws/connect.js';
import { awsServices } from '#lib/base/aws/services.js';
import type { Environment } from '#lib/base/core/config.js';
import type { KafkaProducer } from '#lib/base/core/destinations.js';

/** The usual services and a producer, for the one function that writes to Kafka. It connects on first use. */
export function kafkaServices(environment: Environment, connect: Connect): ReturnType<typeof awsServices> {
  const services = awsServices(environment, connect);
  const readSecret = async (): Promise<string | undefined> =>
    environment.KAFKA_SECRET &&
    (await import('#lib/base/aws/secrets.js')).secretReader(connect)(environment.KAFKA_SECRET);
  let producer: Promise<KafkaProducer> | undefined;
  const kafka: KafkaProducer = {
    async send(messages) {
      const settings = services.config.kafka;
      assert(settings, 'This deployment has no Kafka settings');
      producer ??= import('./producer.js').then(({ kafkaProducer }) => kafkaProducer(settings, readSecret));
      await (await producer).send(messages);
    },
    close: async () => (await producer)?.close(),
  };
  return { ...services, kafka };
}
