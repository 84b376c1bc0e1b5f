import type { BaseOptions, SASLOptions } from '@platformatic/kafka';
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

const MECHANISMS = { plain: 'PLAIN', 'scram-sha-256': 'SCRAM-SHA-256', 'scram-sha-512': 'SCRAM-SHA-512' } as const;

/** MSK takes a request signed by the function's role as a bearer token. It is made anew for each sign-in. */
function iamLogin(region: string): SASLOptions {
  const token = async (): Promise<string> => {
    const { default: signer } = await import('aws-msk-iam-sasl-signer-js');
    return (await signer.generateAuthToken({ region })).token;
  };
  // A timer cannot renew the session of a frozen function, so the next request does.
  return { mechanism: 'OAUTHBEARER', token, lazyReauthentication: true };
}

export function clientConfig({ brokers, tls, iamRegion }: KafkaSettings, secret = '{}'): BaseOptions {
  const { sasl, ...certificates } = readSecret(secret);
  if (!tls && Object.keys(certificates).length > 0)
    throw new Error('The Kafka secret has certificates, but tls is off');
  if (sasl && iamRegion) throw new Error('The Kafka secret has a login, but iam is on');
  return {
    clientId: 'dues',
    bootstrapBrokers: brokers,
    tls: tls ? certificates : undefined,
    sasl: iamRegion ? iamLogin(iamRegion) : sasl && { ...sasl, mechanism: MECHANISMS[sasl.mechanism] },
    autocreateTopics: false,
    connectTimeout: 3_000,
    // How long a broker waits for its replicas.
    timeout: 6_000,
    requestTimeout: 7_000,
    // Enough for a leader that has moved, or a connection that died while Lambda was frozen. Longer waits belong to
    // the stored timer.
    retries: 2,
    retryDelay: 200,
  };
}
