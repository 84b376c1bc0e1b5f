import { randomBytes, randomUUID, sign } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { FaultQueue } from '#sandbox/simulators/faults.js';
import { listen } from '#sandbox/simulators/listen.js';
import { SpreedlySimulator } from '#sandbox/simulators/spreedly/index.js';

export const VISA = '4111111111111111';

export async function startSpreedly(readings = {}, directory = undefined) {
  const world = { now: Date.parse('2027-01-04T12:00:00Z'), callbackStatus: 200 };
  const faults = new FaultQueue();
  const posts = [];
  const simulator = new SpreedlySimulator({
    now: () => world.now,
    randomBytes,
    faults,
    readings,
    directory,
    post: async (url, body, contentType) => {
      posts.push({ url, body, contentType });
      return { status: world.callbackStatus, body: '' };
    },
  });
  const listener = await listen(simulator.endpoint);
  onTestFinished(() => listener.close());
  simulator.origin = listener.url;
  const environment = {
    environmentKey: 'env',
    accessSecret: 'secret',
    signingSecret: 'signing',
    gateways: [{ token: 'one' }, { token: 'two' }, { token: 'three' }],
    updaterCallbackUrl: 'http://127.0.0.1/updates',
  };
  simulator.addEnvironment(environment);

  async function api(method, path, body = undefined, headers = {}) {
    const response = await fetch(`${listener.url}/v1${path.replace(/\?|$/, '.json$&')}`, {
      method,
      headers: { authorization: `Basic ${btoa('env:secret')}`, 'content-type': 'application/json', ...headers },
      body: body && JSON.stringify(body),
    });
    return { status: response.status, ...(await response.json()) };
  }
  return {
    simulator,
    environment,
    world,
    faults,
    posts,
    api,
    pay: (fields = {}, { card = VISA, action = 'purchase' } = {}) =>
      api('POST', `/gateways/one/${action}`, {
        transaction: {
          amount: 1000,
          currency_code: 'EUR',
          payment_method_token: simulator.tokenize('env', card),
          ...fields,
        },
      }),
    books: () => simulator.ledger('env').map(({ kind, amount, status }) => `${kind} ${amount} ${status}`),
    async advance(seconds) {
      const end = world.now + seconds * 1000;
      for (let due = simulator.nextDueAt(); due !== undefined && due <= end; due = simulator.nextDueAt()) {
        world.now = Math.max(world.now, due);
        await simulator.runDue();
      }
      world.now = end;
    },
  };
}

export function signedValues(privateKey, nowMs) {
  const [nonce, timestamp] = [randomUUID(), String(nowMs / 1000)];
  const signature = sign('sha256', Buffer.from(`${nonce}${timestamp}CERT`), privateKey).toString('base64');
  return { environment_key: 'env', certificate_token: 'CERT', nonce, timestamp, signature };
}

export const OFFSITE = {
  payment_method_token: undefined,
  payment_method: { payment_method_type: 'stripe_apm', apm_types: ['ideal'] },
  redirect_url: 'http://127.0.0.1/back',
  callback_url: 'http://127.0.0.1/callback',
  callback_format: 'json',
};
