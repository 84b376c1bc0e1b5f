import * as z from 'zod';
import type { Environment } from '#lib/base/core/config.js';
import { kafkaSettingsSchema } from '#lib/base/core/destinations.js';
import { isLoopback } from '#lib/base/core/origins.js';

export const KAFKA_HELP = `  --kafka-brokers LIST       Brokers on this machine, without TLS, such as 127.0.0.1:9092
  --kafka-topic TOPIC        Copy every event to this topic (default dues)
  --kafka-inbound-topic TOPIC  Append this topic's messages to the merchants' logs
`;

const { brokers, topic } = kafkaSettingsSchema.shape;
const isLocal = (broker: string): boolean =>
  URL.canParse(`http://${broker}`) && isLoopback(new URL(`http://${broker}`));

export const KAFKA_FLAGS = {
  'kafka-brokers': z
    .string()
    .transform((list) => list.split(',').flatMap((broker) => broker.trim() || []))
    .pipe(brokers)
    .refine((all) => all.every(isLocal), 'must all be on this machine, such as 127.0.0.1:9092')
    .optional(),
  'kafka-topic': topic.optional(),
  'kafka-inbound-topic': topic.optional(),
};

/** The functions' environment for these flags. Throws for flags that do not go together. */
export function kafkaVariables(flags: z.infer<z.ZodObject<typeof KAFKA_FLAGS>>): Environment {
  const { 'kafka-brokers': list, 'kafka-topic': outbound = 'dues', 'kafka-inbound-topic': inbound } = flags;
  if (list === undefined) {
    if (flags['kafka-topic'] ?? inbound) throw new Error('A Kafka topic needs --kafka-brokers');
    return {};
  }
  if (inbound === outbound) {
    throw new Error('--kafka-inbound-topic must differ from --kafka-topic, or Dues would read its own events back');
  }
  return {
    KAFKA_BROKERS: list.join(','),
    KAFKA_TOPIC: outbound,
    KAFKA_TLS: 'false',
    KAFKA_INBOUND_TOPIC: inbound,
    KAFKA_INBOUND_GROUP: inbound && `dues-sandbox.${inbound}`,
  };
}
