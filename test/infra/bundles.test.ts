import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ASSETS } from '#infra/assets.js';
import { deployedSpecs } from '#infra/functions.js';
import { introduce } from '#sandbox/merchants.js';
import { listen } from '#sandbox/simulators/listen.js';
import { Club, customer } from '#test/support/club.js';
import { World } from '#test/support/world.js';
import { Deployment } from './deployment.js';
import { useTemplate } from './template.js';

const PLATFORM = 'https://app.example.com';
const template = useTemplate({ allowedOrigins: PLATFORM });
const world = new World();
let deployment: Deployment;
let front;
let club: Club;

async function call(method: string, path: string, body?: object) {
  const headers = {
    authorization: `Bearer ${world.sandbox.apiKey}`,
    'content-type': 'application/json',
    'idempotency-key': randomUUID(),
  };
  const response = await fetch(`${front.url}/v1/merchants/club${path}`, {
    method,
    headers,
    body: JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${await response.text()}\n${deployment.output}`);
  return response.json();
}

/** Pays the hosted page and comes back. Returns where Dues then sends the payer, which is not visited. */
async function pay(checkout) {
  const response = await fetch(await club.payPage(checkout.url), { redirect: 'manual' });
  return response.headers.get('location');
}

const eventTypes = () => world.sandbox.standIns.busEvents.map(({ type }) => type);

beforeAll(async () => {
  front = await listen((request) => deployment.serve(request));
  await world.start({
    // The bundles read the real clock.
    startAt: Date.now(),
    environment: { PUBLIC_URL: front.url },
    intercept: (_services, name) => {
      throw new Error(`The sandbox ran ${name} from source`);
    },
  });
  deployment = new Deployment(template, world.sandbox);
  const settings = { name: 'Club', sportspay: { terminalId: 'TEST0001', password: 'password', dynamicUrls: true } };
  club = new Club(world, settings, await call('PUT', '', settings));
  await introduce(world.sandbox.account, world.sandbox, club.id);
});

afterAll(async () => {
  deployment.close();
  await Promise.all([front.close(), world.sandbox.close()]);
});

describe('the synthesized bundles, in the environment of the template', () => {
  it('take a checkout from the API, through the return, to the bus', async () => {
    const checkout = await call('POST', '/checkouts', { amount: 12_500, customer, returnUrl: `${PLATFORM}/done` });
    expect(await pay(checkout)).toMatch(new RegExp(`^${PLATFORM}/done.*${checkout.id}`));
    expect(await deployment.drain()).toContain('publisher');
    expect(await call('GET', `/checkouts/${checkout.id}`)).toMatchObject({ status: 'complete' });
    expect(await club.captured()).toEqual([12_500]);
    expect(eventTypes()).toEqual(expect.arrayContaining(['checkout.completed', 'payment.succeeded']));
  });

  it('take a notification from the gateway, through its queue, into the mirror', async () => {
    const dueOn = new Date(Date.now() + 2 * 86_400_000).toISOString().slice(0, 10);
    const plan = await call('POST', '/plans', { customer, instalments: [{ dueOn, amount: 4_000 }] });
    await call('POST', `/plans/${plan.id}/card`, { oneTimeToken: await club.oneTimeToken() });
    await deployment.drain();

    // Charged in the vendor's portal, so that only the notification can tell Dues.
    const { sportspay } = world.sandbox;
    const [{ reference: REFNUM }] = sportspay.schedule(club.terminalId, plan.scheduleId).payments;
    const message = {
      TERMID: club.terminalId,
      PASS: 'password',
      TYPE: 'L',
      SUBTYPE: 'PP',
      SCHEDID: plan.scheduleId,
      REFNUM,
    };
    await fetch(sportspay.origins[0], {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(message),
    });
    await sportspay.runDue();
    expect((await call('GET', `/plans/${plan.id}`)).paid).toBe(0);
    expect(await deployment.drain()).toContain('notification-consumer');
    expect(await call('GET', `/plans/${plan.id}`)).toMatchObject({ status: 'completed', paid: 4_000 });
    expect(await club.captured()).toContain(4_000);
    expect(eventTypes()).toContain('instalment.paid');
  });

  it('serve the OpenAPI document, its page and every asset', async () => {
    for (const path of ['/openapi.json', '/docs', ...Object.keys(ASSETS).map((name) => `/assets/${name}`)]) {
      expect([path, (await fetch(front.url + path)).status]).toEqual([path, 200]);
    }
  });

  it('send the metric of the sweep where its alarm looks', async () => {
    await deployment.invoke(template.function('sweeper').id, {});
    await expect.poll(() => deployment.output, { timeout: 10_000 }).toContain('SweepLagSeconds');
    const line = JSON.parse(deployment.output.split('\n').find((text) => text.includes('SweepLagSeconds')));
    const [{ Namespace, Dimensions }] = line._aws.CloudWatchMetrics;
    expect(template.all('CloudWatch::Alarm').find(({ MetricName }) => MetricName === 'SweepLagSeconds')).toMatchObject({
      Namespace,
      Dimensions: Dimensions[0].map((Name) => ({ Name, Value: line[Name] })),
    });
  });

  const consumers = deployedSpecs(false)
    .filter(([, { trigger }]) => trigger.type === 'queue')
    .map(([name]) => name);
  it.each(consumers)('start %s', async (name) => {
    expect(await deployment.invoke(template.function(name).id, { Records: [] })).toEqual({ batchItemFailures: [] });
  });

  it('leave the lazy clients and the OpenAPI generator out of the cold start', () => {
    const directory = template.codeOf(template.function('api'));
    const loadedAtStart = (file: string) => {
      const code = readFileSync(join(directory, file), 'utf8');
      return code + (code.match(/(?<=(from|import)"\.\/)[^"]+/g) ?? []).map(loadedAtStart).join('');
    };
    const code = loadedAtStart('index.mjs');
    const marks = ['DynamoDB_20120810', 'TrentService', 'AWSEvents', 'outbound-emails', 'UND_ERR_SOCKET', 'Dues API'];
    expect(marks.filter((mark) => code.includes(mark))).toEqual(['DynamoDB_20120810']);
  });
});
