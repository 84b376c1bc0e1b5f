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

/** Signs and posts one message once. It never throws, retries or follows a redirect. Nothing if no connection is free. */
export type WebhookTransport = (message: WebhookMessage) => Promise<WebhookOutcome | undefined>;

const topicSchema = z.string().regex(/^(?!\.\.?$)[\w.-]{1,249}$/, 'Must be a Kafka topic name');
const TYPE_OR_FAMILY = /^[\w-]+(\.[\w-]+)*\.([\w-]+|\*)$/;

export const kafkaSettingsSchema = z
  .strictObject({
    brokers: z.array(z.string().regex(/^[^\s/]+:\d+$/, 'Must be host:port')).min(1),
    topic: topicSchema,
    topicsByType: z
      .record(z.string(), topicSchema)
      .refine(
        (topics) => Object.keys(topics).every((pattern) => TYPE_OR_FAMILY.test(pattern)),
        'Each key must be a type such as payment.succeeded, or a family such as payment.*',
      )
      .optional(),
    partitionBy: z.enum(['object', 'merchant', 'round_robin']).default('object'),
    compression: z.enum(['gzip', 'snappy', 'none']).optional(),
    tls: z.boolean().default(true),
    /** Set for MSK's IAM sign-in. */
    iamRegion: z.string().min(1).optional(),
    inbound: z.strictObject({ topic: topicSchema, consumerGroupId: z.string().min(1).max(200) }).optional(),
  })
  .refine(({ tls, iamRegion }) => tls || iamRegion === undefined, { path: ['tls'], error: 'IAM sign-in needs TLS' })
  .refine((settings) => !outboundTopics(settings).includes(settings.inbound?.topic ?? ''), {
    path: ['inbound', 'topic'],
    error: 'Dues also writes to this topic, and would read its own events back. Use another',
  });
export type KafkaSettings = z.infer<typeof kafkaSettingsSchema>;

export function outboundTopics(settings: { topic: string; topicsByType?: Record<string, string> }): string[] {
  return [...new Set([settings.topic, ...Object.values(settings.topicsByType ?? {})])];
}

export interface KafkaMessage {
  topic: string;
  /** Null spreads messages over the partitions in turn. */
  key: string | null;
  value: string;
  headers: Record<string, string>;
}

export interface KafkaPartition {
  partition: number;
  leader: number | null;
  replicas: number[];
  inSyncReplicas: number[];
  firstOffset: number | null;
  nextOffset: number | null;
  /** On the inbound topic: where Lambda's consumer group is, and how many messages it has yet to take. */
  committedOffset: number | null;
  lag: number | null;
}

/** What the brokers say of themselves and of the deployment's topics. */
export interface KafkaFindings {
  brokers: { id: number; address: string }[];
  topics: { name: string; direction: 'outbound' | 'inbound'; partitions: KafkaPartition[] }[];
  problems: string[];
}

export interface KafkaCluster {
  /** Throws unless every in-sync replica has every message. */
  send(messages: KafkaMessage[]): Promise<void>;
  /** Never throws: what goes wrong is a finding. */
  inspect(): Promise<KafkaFindings>;
  close(): Promise<void>;
}
