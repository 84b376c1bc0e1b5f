// Where events are sent, beside the bus.
import * as z from 'zod';

export interface WebhookMessage {
  url: string;
  id: string;
  body: string;
  /** Each signs the message. */
  secrets: string[];
  timeoutMs: number;
}

export const webhookErrorSchema = z.enum(['timeout', 'connection_failed', 'address_refused']);
export type WebhookOutcome = { status: number } | { error: z.infer<typeof webhookErrorSchema> };

/** Signs and posts one message once. It never throws, retries or follows a redirect. */
export type WebhookTransport = (message: WebhookMessage) => Promise<WebhookOutcome>;

export const kafkaSettingsSchema = z.strictObject({
  brokers: z.array(z.string().regex(/^[^\s/]+:\d+$/, 'Must be host:port')).min(1),
  topic: z.string().regex(/^[\w.-]{1,249}$/, 'Must be a Kafka topic name'),
  partitionBy: z.enum(['object', 'merchant', 'round_robin']).default('object'),
  tls: z.boolean().default(true),
});
export type KafkaSettings = z.infer<typeof kafkaSettingsSchema>;

export interface KafkaMessage {
  /** Null spreads messages over the partitions in turn. */
  key: string | null;
  value: string;
  headers: Record<string, string>;
}

export interface KafkaProducer {
  /** Throws unless every in-sync replica has every message. */
  send(messages: KafkaMessage[]): Promise<void>;
  close(): Promise<void>;
}
