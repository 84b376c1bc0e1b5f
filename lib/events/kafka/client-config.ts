import kafkajs, { type KafkaConfig } from 'kafkajs';
import * as z from 'zod';
import type { KafkaSettings } from '#lib/base/core/destinations.js';
import { parseJson } from '#lib/base/core/json.js';

const login = { username: z.string().min(1), password: z.string().min(1) };
const pem = z.string().includes('-----BEGIN ', 'Must be PEM text').optional();

const secretSchema = z
  .strictObject({
    sasl: z
      .discriminatedUnion('mechanism', [
        z.strictObject({ mechanism: z.literal('plain'), ...login }),
        z.strictObject({ mechanism: z.literal('scram-sha-256'), ...login }),
        z.strictObject({ mechanism: z.literal('scram-sha-512'), ...login }),
      ])
      .optional(),
    ca: pem,
    cert: pem,
    key: pem,
    passphrase: z.string().optional(),
  })
  .refine(({ cert, key }) => (cert === undefined) === (key === undefined), 'cert and key go together');

function readSecret(text: string): z.infer<typeof secretSchema> {
  const json = parseJson(text);
  if (json === undefined) throw new Error('The Kafka secret is not JSON');
  const result = secretSchema.safeParse(json);
  if (result.success) return result.data;
  throw new Error(`The Kafka secret is wrong: ${z.prettifyError(result.error)}`);
}

export function clientConfig({ brokers, tls }: KafkaSettings, secret = '{}'): KafkaConfig {
  const { sasl, ...certificates } = readSecret(secret);
  if (!tls && Object.keys(certificates).length > 0)
    throw new Error('The Kafka secret has certificates, but tls is off');
  return {
    clientId: 'dues',
    brokers,
    ssl: tls && certificates,
    sasl,
    connectionTimeout: 3_000,
    authenticationTimeout: 3_000,
    requestTimeout: 8_000,
    // One more try mends a connection that died while Lambda was frozen. Longer waits belong to the stored timer.
    retry: { retries: 1, initialRetryTime: 100 },
    logLevel: kafkajs.logLevel.NOTHING,
  };
}
