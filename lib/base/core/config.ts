import * as z from 'zod';
import { type KafkaSettings, kafkaSettingsSchema } from './destinations.js';
import { type Dialect, readDialect } from './dialect.js';

const commaList = z.string().transform((text) => text.split(',').filter((entry) => entry !== ''));

const environmentSchema = z.object({
  PUBLIC_URL: z.url(),
  TABLE_NAME: z.string().default(''),
  TABLE_IS_BROUGHT: z.stringbool().default(false),
  SPORTSPAY_URLS: commaList.pipe(z.array(z.url()).min(1).max(2)),
  SPORTSPAY_DIALECT: z.string().optional(),
  SPREEDLY_SCRIPT_VERSION: z.string().optional(),
  SPREEDLY_SCRIPT_INTEGRITY: z.string().optional(),
  SPREEDLY_URL: z.url(),
  ALLOWED_ORIGINS: commaList.default([]),
  ALLOW_LOOPBACK: z.stringbool().default(false),
  LIVE: z.stringbool().default(false),
  MAIL_SENDER: z.string().min(1).optional(),
  MAIL_PER_SECOND: z.coerce.number().int().min(1).default(10),
  EVENT_RETENTION_DAYS: z.coerce.number().int().min(1).default(400),
  KAFKA_BROKERS: commaList.optional(),
  KAFKA_TOPIC: z.string().optional(),
  KAFKA_PARTITION_BY: z.string().optional(),
  KAFKA_TLS: z.stringbool().optional(),
  KAFKA_TOPICS_BY_TYPE: commaList.optional(),
  KAFKA_COMPRESSION: z.string().optional(),
  KAFKA_IAM_REGION: z.string().optional(),
  KAFKA_INBOUND_TOPIC: z.string().optional(),
  KAFKA_INBOUND_GROUP: z.string().optional(),
});

export interface Config {
  /** Where browsers and gateways reach this deployment, with no trailing slash. */
  publicUrl: string;
  tableName: string;
  /** The stack did not make the table. */
  tableIsBrought: boolean;
  sportspayUrls: string[];
  sportspayDialect: Dialect;
  spreedlyScript: { version?: string; integrity?: string };
  /** The origin, without `/v1`. */
  spreedlyUrl: string;
  allowedOrigins: string[];
  /** Lets return and webhook URLs point at this machine. */
  allowLoopback: boolean;
  /** Real money moves, so nothing meant for testing may be sent. */
  live: boolean;
  mailSender: string | undefined;
  mailPerSecond: number;
  eventRetentionDays: number;
  kafka: KafkaSettings | undefined;
}

export type Environment = Record<string, string | undefined>;

function readKafka(values: z.infer<typeof environmentSchema>): KafkaSettings {
  const { KAFKA_TOPICS_BY_TYPE: pairs, KAFKA_INBOUND_TOPIC: topic, KAFKA_INBOUND_GROUP: consumerGroupId } = values;
  return kafkaSettingsSchema.parse({
    brokers: values.KAFKA_BROKERS,
    topic: values.KAFKA_TOPIC,
    topicsByType: pairs && Object.fromEntries(pairs.map((pair) => pair.split('=') as [string, string])),
    partitionBy: values.KAFKA_PARTITION_BY,
    compression: values.KAFKA_COMPRESSION,
    tls: values.KAFKA_TLS,
    iamRegion: values.KAFKA_IAM_REGION,
    inbound: topic && { topic, consumerGroupId },
  });
}

export function readConfig(environment: Environment): Config {
  const values = environmentSchema.parse(environment);
  return {
    publicUrl: values.PUBLIC_URL.replace(/\/$/, ''),
    tableName: values.TABLE_NAME,
    tableIsBrought: values.TABLE_IS_BROUGHT,
    sportspayUrls: values.SPORTSPAY_URLS,
    spreedlyScript: { version: values.SPREEDLY_SCRIPT_VERSION, integrity: values.SPREEDLY_SCRIPT_INTEGRITY },
    sportspayDialect: values.SPORTSPAY_DIALECT === undefined ? {} : readDialect(values.SPORTSPAY_DIALECT),
    spreedlyUrl: values.SPREEDLY_URL.replace(/(\/v1)?\/?$/, ''),
    allowedOrigins: values.ALLOWED_ORIGINS,
    allowLoopback: values.ALLOW_LOOPBACK,
    live: values.LIVE,
    mailSender: values.MAIL_SENDER,
    mailPerSecond: values.MAIL_PER_SECOND,
    eventRetentionDays: values.EVENT_RETENTION_DAYS,
    kafka: values.KAFKA_BROKERS && readKafka(values),
  };
}
