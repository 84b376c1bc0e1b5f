// All that is outside the functions, in a process of its own: the table, the queues, the gateway and the platform.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { LANES } from '#lib/base/records/lanes.js';
import { queueUrlVariable } from '#lib/base/records/queues.js';
import { startDynamo, TABLE_NAME } from '#sandbox/aws/dynamo.js';
import { startSqs } from '#sandbox/aws/sqs.js';
import { ROOT_KEY_SECRET, StandIns } from '#sandbox/aws/stand-ins.js';
import { FaultQueue } from '#sandbox/simulators/faults.js';
import { listen } from '#sandbox/simulators/listen.js';
import { SportsPaySimulator } from '#sandbox/simulators/sportspay/index.js';
import { CARD } from '../requests.js';
import { answerWith } from './remote.mjs';
import { tapRequests } from './tap.js';

const WEBHOOK_REPLY_MS = 100;

const faults = new FaultQueue();
const standIns = new StandIns(() => undefined, faults, Date.now);
const sportspay = new SportsPaySimulator({ now: Date.now, faults, randomBytes, post: async () => undefined });
const lagsMs = { bus: new Map(), webhooks: new Map() };
let account;
let endTap;

async function serveText(answer: (body: string) => Promise<string>) {
  const server = createServer({ keepAliveTimeout: 120_000 }, async (request, response) =>
    response.end(await answer(await text(request))),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

const askGateway = async (body: string) =>
  (await sportspay.server(0)(new Request(sportspay.origins[0], { method: 'POST', body }))).text();

/** `instant` repeats the simulator's first answer, and so costs next to nothing. */
function startGateway({ instant, gatewayMs = 0 }) {
  let first;
  if (instant) return serveText((body) => (first ??= askGateway(body)));
  return serveText(async (body) => {
    if (gatewayMs > 0) await setTimeout(gatewayMs);
    return askGateway(body);
  });
}

/** An event may come more than once, and only its first coming counts. */
function noteLag(lags: Map<string, unknown>, json: string) {
  const { id, type, createdAt } = JSON.parse(json);
  if (!lags.has(id)) lags.set(id, [type, Date.now() - Date.parse(createdAt)]);
}

answerWith({
  async start(options) {
    const others = await listen(async (request) => {
      const response = await standIns.endpoint(request);
      for (const { detail } of standIns.busEvents.splice(0)) noteLag(lagsMs.bus, detail);
      return response;
    });
    const webhookUrl = await serveText(async (body) => {
      noteLag(lagsMs.webhooks, body);
      return setTimeout(WEBHOOK_REPLY_MS, '');
    });
    const [dynamo, sqs, gatewayUrl] = await Promise.all([startDynamo(), startSqs(), startGateway(options)]);
    sportspay.origins = [gatewayUrl, gatewayUrl];
    const { url } = others;
    account = {
      endpoints: { dynamodb: dynamo.url, sqs: sqs.url, events: url, kms: url, secretsmanager: url, ses: url },
      environment: {
        ...{ TABLE_NAME, ROOT_KEY_SECRET, EVENT_BUS_NAME: 'dues', KMS_KEY_ID: 'bench', ALLOW_LOOPBACK: 'true' },
        ...{ PUBLIC_URL: url, SPORTSPAY_URLS: gatewayUrl, SPREEDLY_URL: url },
        ...Object.fromEntries(LANES.map((lane) => [queueUrlVariable(lane), sqs.queues[lane].url])),
      },
    };
    return { ...account, webhookUrl, rootKey: standIns.secret(ROOT_KEY_SECRET) };
  },
  addTerminal: (settings) => sportspay.addTerminal(settings),
  tokenize: (terminalId) => sportspay.tokenize(terminalId, CARD),
  pay: (url) => sportspay.pay(url, CARD).returnUrl,
  ledger: (terminalId) => sportspay.ledger(terminalId),
  received: () => Object.fromEntries(sportspay.received),
  async seedPlans(merchantId, count) {
    const { seedPlans } = await import('./seed-plans.js');
    await seedPlans({ ...account, sportspay, askGateway }, merchantId, count);
  },
  startTap: () => void (endTap = tapRequests()),
  endTap: () => endTap(),
  lagsMs: () => ({ bus: [...lagsMs.bus.values()], webhooks: [...lagsMs.webhooks.values()] }),
  forgetLags: () => lagsMs.bus.clear(),
});
