import assert from 'node:assert';
import type { BaseOptions } from '@platformatic/kafka';
import type { Connect } from '#lib/base/aws/connect.js';
import { awsServices } from '#lib/base/aws/services.js';
import type { Environment } from '#lib/base/core/config.js';
import type { KafkaCluster, KafkaSettings } from '#lib/base/core/destinations.js';
import { clientConfig } from './client-config.js';

/** The usual services and the brokers, for the one function that reaches them. It connects on first use. */
export function kafkaServices(environment: Environment, connect: Connect): ReturnType<typeof awsServices> {
  const services = awsServices(environment, connect);
  const settings = (): KafkaSettings => {
    assert(services.config.kafka, 'This deployment has no Kafka settings');
    return services.config.kafka;
  };
  const readOptions = async (): Promise<BaseOptions> => {
    const { KAFKA_SECRET: name } = environment;
    const secret = name && (await (await import('#lib/base/aws/secrets.js')).secretReader(connect)(name));
    return clientConfig(settings(), secret);
  };
  let producer: Promise<Pick<KafkaCluster, 'send' | 'close'>> | undefined;
  const kafka: KafkaCluster = {
    async send(messages) {
      producer ??= import('./producer.js').then(({ kafkaProducer }) => kafkaProducer(settings(), readOptions));
      await (await producer).send(messages);
    },
    inspect: async () => (await import('./inspect.js')).inspect(settings(), readOptions),
    close: async () => (await producer)?.close(),
  };
  return { ...services, kafka };
}
