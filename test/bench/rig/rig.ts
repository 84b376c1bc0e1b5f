// A deployment on this machine: each function's real bundle in its own process, and the servers in another.
import { fileURLToPath } from 'node:url';
import { FUNCTIONS } from '#infra/functions.js';
import { REGION } from '#sandbox/aws/connect.js';
import { functionFor } from '#sandbox/runtime/api-gateway.js';
import { requestEvent } from '../requests.js';
import type { Bundles } from './bundles.js';
import { startRemote } from './remote.mjs';

const here = (name: string) => fileURLToPath(new URL(name, import.meta.url));

/** The environment is all that the process gets, so it cannot find a real account. */
export async function startFunction(bundles: Bundles, name: string, { environment, endpoints }) {
  const directory = bundles.directoryOf(name);
  const env = {
    ...environment,
    LAMBDA_TASK_ROOT: directory,
    HOME: directory,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: name,
    AWS_SECRET_ACCESS_KEY: 'bench',
    AWS_EC2_METADATA_DISABLED: 'true',
    AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
    AWS_ENDPOINT_URL: endpoints.events,
    AWS_ENDPOINT_URL_DYNAMODB: endpoints.dynamodb,
    AWS_ENDPOINT_URL_SQS: endpoints.sqs,
  };
  const remote = startRemote(here('function-process.mjs'), { env });
  const timeoutMs = (FUNCTIONS[name] ?? FUNCTIONS.api).timeoutSeconds * 1_000;
  return Object.assign(remote, {
    importMs: await remote.call('load'),
    invoke: (event) => remote.call('invoke', event, timeoutMs),
    round: (events, concurrency: number) => remote.call('round', events, concurrency, timeoutMs),
  });
}

export class Rig {
  readonly functions = new Map();
  account;
  key: string;
  #clubs = 0;

  constructor(
    readonly bundles: Bundles,
    readonly servers,
  ) {}

  /** Starts it on first use. */
  lambda(name: string) {
    if (!this.functions.has(name)) this.functions.set(name, startFunction(this.bundles, name, this.account));
    return this.functions.get(name);
  }

  /** The next use is a cold start. Throws if the function logged an error. */
  async stop(name: string) {
    const lambda = await this.functions.get(name);
    this.functions.delete(name);
    await lambda?.stop();
    if (lambda?.output.includes('"level":"ERROR"'))
      throw new Error(`${name} logged:\n${lambda.output.slice(0, 4_000)}`);
  }

  /** Throws for a status of 400 or more. */
  async request(method: string, path: string, body?: object | string) {
    const event = requestEvent(this.key, method, path, body);
    const reply = await (await this.lambda(functionFor(event.rawPath))).invoke(event);
    if (reply.statusCode >= 400) throw new Error(`${method} ${path} answered ${reply.statusCode}: ${reply.body}`);
    return reply.headers['content-type']?.includes('json') ? JSON.parse(reply.body) : reply;
  }

  async club() {
    this.#clubs += 1;
    const id = `club-${this.#clubs}`;
    const path = `/v1/merchants/${id}`;
    const sportspay = { terminalId: `TEST000${this.#clubs}`, password: 'bench', dynamicUrls: true };
    const { returnUrl, notificationUrl } = await this.request('PUT', path, { name: 'Riverside Soccer', sportspay });
    await this.servers.call('addTerminal', { ...sportspay, returnUrl, notificationUrl });
    return { id, path, notificationUrl, terminalId: sportspay.terminalId };
  }
}

export async function withRig<Result>(bundles: Bundles, gateway: object, use: (rig: Rig) => Promise<Result>) {
  const rig = new Rig(bundles, startRemote(await bundles.servers()));
  try {
    rig.account = await rig.servers.call('start', gateway);
    rig.key = rig.account.rootKey;
    rig.key = (await rig.request('POST', '/v1/keys', { name: 'Registration site', scopes: ['admin'] })).secret;
    return await use(rig);
  } finally {
    await Promise.all([...rig.functions.keys()].map((name) => rig.stop(name))).finally(rig.servers.stop);
  }
}
