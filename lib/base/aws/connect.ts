export type AwsService = 'dynamodb' | 'sqs' | 'events' | 'kms' | 'secretsmanager' | 'ses';

/** Makes an SDK client. The sandbox passes its own, which points every client at loopback. */
export type Connect = <Client>(
  service: AwsService,
  constructor: new (options: object) => Client,
  options?: object,
) => Client;

// Lambda and NAT gateways drop idle connections unseen, and the SDK would keep one through any freeze.
const agent = { timeout: 4_000 };

// The SDK sets no time limit of its own, and a hung call would eat the time needed to record an outcome.
const requestHandler = {
  connectionTimeout: 1_000,
  requestTimeout: 3_000,
  throwOnRequestTimeout: true,
  httpAgent: agent,
  httpsAgent: agent,
};

/** Without `cacheMiddleware` the SDK builds its whole chain of steps again for every call. */
export const CLIENT_OPTIONS = { cacheMiddleware: true };

export const connectToAws: Connect = (_service, Client, options) =>
  new Client({ ...CLIENT_OPTIONS, requestHandler, ...options });
