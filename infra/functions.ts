// The one table of functions, routes, queues and schedules. The CDK stack and the sandbox are both built from it.
import type { Lane } from '#lib/base/records/lanes.js';

export type Trigger =
  /** Takes every path under these prefixes. `/` takes whatever no other function does. */
  | { type: 'http'; prefixes: string[] }
  | { type: 'queue'; lane: Lane; batchSize: number; batchWindowSeconds?: number; maxConcurrency?: number }
  /** Lambda's own event source, on the inbound topic. */
  | { type: 'kafka'; batchSize: number }
  | { type: 'everyMinute' }
  | { type: 'daily'; hour: number; timeZone: string };

/** What a function's role allows, beside consuming its own queue. */
export type Permission =
  | 'table:read'
  | 'table:write'
  | 'kms:decrypt'
  | 'kms:generate'
  | 'rootKey:read'
  | 'kafkaSecret:read'
  | 'bus:put'
  | 'mail:send'
  | `send:${Lane}`;

export interface FunctionSpec {
  trigger: Trigger;
  timeoutSeconds: number;
  /** The default is 512. */
  memoryMb?: number;
  /** Reserved concurrency. */
  reserved?: number;
  permissions: Permission[];
  /** What users lose while it fails, for its alarms. */
  impact: string;
}

/** Whoever writes a record may have to wake it, in whichever lane its new state belongs to. */
const WRITES_RECORDS: Permission[] = [
  'table:read',
  'table:write',
  'send:work',
  'send:acks',
  'send:events',
  'send:followers',
  'send:reconciliation',
  'send:webhooks',
  'send:redeliveries',
  'send:kafka',
  'send:charges',
  'send:mail',
];
const CALLS_GATEWAYS: Permission[] = [...WRITES_RECORDS, 'kms:decrypt'];

/** Lambda's share of a processor follows the memory. One instance follows a log, so its speed is that log's limit. */
const WHOLE_CORE_MB = 1_769;

/** Each name is a file in `functions`. */
export const FUNCTIONS = {
  api: {
    trigger: { type: 'http', prefixes: ['/v1', '/openapi.json'] },
    timeoutSeconds: 29,
    permissions: [...CALLS_GATEWAYS, 'kms:generate', 'rootKey:read'],
    impact: 'The platform cannot start payments or read anything.',
  },
  pages: {
    trigger: { type: 'http', prefixes: ['/'] },
    timeoutSeconds: 29,
    permissions: CALLS_GATEWAYS,
    impact: 'Payers cannot come back from the payment page, so their payments are reversed.',
  },
  'notification-receiver': {
    trigger: { type: 'http', prefixes: ['/notifications'] },
    timeoutSeconds: 10,
    permissions: ['table:read', 'send:notifications'],
    impact: 'Instalments show as paid only after the next daily reconciliation.',
  },
  'notification-consumer': {
    trigger: { type: 'queue', lane: 'notifications', batchSize: 10, maxConcurrency: 4 },
    timeoutSeconds: 60,
    permissions: CALLS_GATEWAYS,
    impact: 'Instalments show as paid only after the next daily reconciliation.',
  },
  worker: {
    trigger: { type: 'queue', lane: 'work', batchSize: 10, maxConcurrency: 50 },
    timeoutSeconds: 60,
    permissions: CALLS_GATEWAYS,
    impact: 'Unknown payments are not looked up, and plan changes and follow-ups wait.',
  },
  acknowledger: {
    trigger: { type: 'queue', lane: 'acks', batchSize: 10 },
    timeoutSeconds: 25,
    permissions: CALLS_GATEWAYS,
    impact: 'Approved payments are not being captured, and are reversed after 3 minutes.',
  },
  charger: {
    // One at a time, because a call can take 70 seconds for each of up to three gateways.
    trigger: { type: 'queue', lane: 'charges', batchSize: 1, maxConcurrency: 50 },
    timeoutSeconds: 240,
    permissions: CALLS_GATEWAYS,
    impact: 'Spreedly payments and refunds are not being sent.',
  },
  mailer: {
    // Every mail takes its turn from one record, so more instances would only race for it.
    trigger: { type: 'queue', lane: 'mail', batchSize: 10, maxConcurrency: 2 },
    timeoutSeconds: 60,
    permissions: ['table:read', 'table:write', 'send:mail', 'send:events', 'kms:decrypt', 'mail:send'],
    impact: 'Payers get no mail, and bounces are not read.',
  },
  reconciler: {
    trigger: { type: 'queue', lane: 'reconciliation', batchSize: 1, maxConcurrency: 4 },
    timeoutSeconds: 120,
    permissions: CALLS_GATEWAYS,
    impact: "Plans and payments are not being checked against the gateways' books.",
  },
  publisher: {
    // A larger batch needs a window, and with any window Lambda may hold a quiet queue's message for 20 seconds.
    trigger: { type: 'queue', lane: 'events', batchSize: 10, maxConcurrency: 40 },
    timeoutSeconds: 60,
    permissions: [...WRITES_RECORDS, 'bus:put'],
    impact: 'The platform hears of no changes. The events are kept, and follow later.',
  },
  follower: {
    trigger: { type: 'queue', lane: 'followers', batchSize: 10, maxConcurrency: 10 },
    timeoutSeconds: 60,
    memoryMb: WHOLE_CORE_MB,
    permissions: [...WRITES_RECORDS, 'bus:put'],
    impact: 'EventBridge is not catching up with the event log. The feed is complete.',
  },
  'webhook-sender': {
    trigger: { type: 'queue', lane: 'webhooks', batchSize: 10, maxConcurrency: 50 },
    timeoutSeconds: 60,
    memoryMb: WHOLE_CORE_MB,
    permissions: CALLS_GATEWAYS,
    impact: 'Webhooks are late.',
  },
  'webhook-retrier': {
    trigger: { type: 'queue', lane: 'redeliveries', batchSize: 10, maxConcurrency: 20 },
    timeoutSeconds: 60,
    permissions: CALLS_GATEWAYS,
    impact: 'Webhooks that failed are not being sent again.',
  },
  'kafka-copier': {
    trigger: { type: 'queue', lane: 'kafka', batchSize: 10, maxConcurrency: 5 },
    timeoutSeconds: 60,
    memoryMb: WHOLE_CORE_MB,
    permissions: ['table:read', 'table:write', 'send:kafka', 'kafkaSecret:read'],
    impact: 'Kafka is not catching up with the event log. The feed is complete.',
  },
  'kafka-reader': {
    trigger: { type: 'kafka', batchSize: 500 },
    timeoutSeconds: 120,
    permissions: ['table:read', 'table:write', 'send:events'],
    impact: "Messages of the inbound Kafka topic are not reaching the merchants' logs. They wait in the topic.",
  },
  'daily-reconciliation': {
    // After the gateway's nightly run, whose hour is not documented, and before treasurers start their day.
    trigger: { type: 'daily', hour: 6, timeZone: 'America/Toronto' },
    timeoutSeconds: 30,
    permissions: ['table:read', 'table:write', 'send:work'],
    impact: "Nothing is checked against the gateways' books today.",
  },
  'daily-follow-ups': {
    trigger: { type: 'daily', hour: 7, timeZone: 'America/Toronto' },
    timeoutSeconds: 300,
    permissions: ['table:read', 'table:write', 'send:work'],
    impact: "A merchant's new follow-up policy reaches each plan only when that plan is next read from the gateway.",
  },
  sweeper: {
    trigger: { type: 'everyMinute' },
    timeoutSeconds: 55,
    permissions: WRITES_RECORDS.filter((permission) => permission !== 'table:write'),
    impact: 'No timer fires: nothing is looked up, retried or expired.',
  },
} satisfies Record<string, FunctionSpec>;

export type FunctionName = keyof typeof FUNCTIONS;

export const functionSpecs = Object.entries(FUNCTIONS) as [FunctionName, FunctionSpec][];

/** Without Kafka its function and queue do not exist, and cost nothing. */
export function deployedSpecs(hasKafka: boolean, hasInbound = false): [FunctionName, FunctionSpec][] {
  const optional: Partial<Record<FunctionName, boolean>> = { 'kafka-copier': hasKafka, 'kafka-reader': hasInbound };
  return functionSpecs.filter(([name]) => optional[name] ?? true);
}

/** A message that has failed this often goes to its queue's dead-letter queue. */
export const RECEIVES_MAX = 5;

/** AWS advises six times the function's limit. */
export function visibilitySeconds({ timeoutSeconds, trigger }: FunctionSpec): number {
  return 6 * timeoutSeconds + (trigger.type === 'queue' ? (trigger.batchWindowSeconds ?? 0) : 0);
}
