import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { isTestGateway } from '#cli/verify-gateway/gateway.js';
import { listen } from '#sandbox/simulators/listen.js';
import { ALTERNATIVE_READINGS, DEFAULT_READINGS } from '#sandbox/simulators/sportspay/index.js';
import { CARDS } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';
import { dues, scratchDirectory } from './run.js';

const world = useWorld();
const password = 'hunter2secret';
let terminals = 0;

async function setUp(readings = {}) {
  const { sportspay } = world.sandbox;
  sportspay.readings = { ...DEFAULT_READINGS, ...readings };
  const spare = await listen(async () => undefined);
  await spare.close();
  terminals += 1;
  const terminalId = `VERIFY0${terminals}`;
  sportspay.addTerminal({ terminalId, password, returnUrl: `${spare.url}/back`, notificationUrl: spare.url });
  const out = scratchDirectory();
  const verify = (args = [], io = {}) =>
    dues(
      world,
      [
        'verify-gateway',
        '--sportspay-url',
        sportspay.origins.join(),
        '--terminal-id',
        terminalId,
        '--out',
        out,
        '--json',
        ...args,
      ],
      {
        env: { DUES_SPORTSPAY_PASSWORD: password },
        ...io,
      },
    );
  const askPerson = async (request) => void sportspay.pay(/http\S+/.exec(request)[0], CARDS.approves);
  const verifyAll = (io) =>
    verify(['--listen', String(spare.port), '--declining-card', CARDS.savesButDeclines], { askPerson, ...io });
  return { verify, verifyAll, out, terminalId };
}

const outcomes = ({ json }) =>
  Object.fromEntries(json.findings.map(({ id, reading, status }) => [id, reading ?? status]));

it.each([
  [
    'default',
    DEFAULT_READINGS,
    {
      servers: 'shared',
      'query-records': 'readable',
      'query-reference': 'either',
      'query-voided': 'hidden',
      'schedule-reference': 'REFNUM',
      'notification-proof': 'none',
      'repeated-reference': 'charged_again',
      'retry-after-new-card': 'never',
      'result-after-capture': 'repeats',
      'query-unacknowledged': 'hidden',
      'unacknowledged-instalment': 'reversed',
    },
  ],
  [
    'other',
    { ...ALTERNATIVE_READINGS, unacknowledgedInstalment: 'stands' },
    {
      servers: 'lagging',
      'query-records': 'readable',
      'query-reference': 'REF',
      'query-voided': 'shown',
      'schedule-reference': 'REF',
      'notification-proof': 'none',
      'repeated-reference': 'refused',
      'retry-after-new-card': 'retries',
      'result-after-capture': 'forgets',
      'query-unacknowledged': 'shown',
      'unacknowledged-instalment': 'stands',
    },
  ],
])('finds the %s readings over two runs, and saves no secret', async (_name, readings, expected) => {
  const { verifyAll, out, terminalId } = await setUp(readings);
  const secrets = [password, terminalId, CARDS.approves, CARDS.savesButDeclines];
  const spy = async (url, init) => {
    const response = await fetch(url, init);
    const { TOKEN, OTT, APIKEY, SECUREID, HASH } = await response.clone().json();
    secrets.push(...[TOKEN, OTT, APIKEY, SECUREID, HASH].filter(Boolean));
    return response;
  };
  const first = await verifyAll({ fetch: spy });
  expect(outcomes(first)).toEqual({ ...expected, 'repeated-reference': 'waiting', 'retry-after-new-card': 'waiting' });
  expect(first.code).toBe(3);
  const charges = world.sandbox.sportspay.ledger(terminalId).length;
  expect(outcomes(await verifyAll())).toEqual(outcomes(first));
  expect(world.sandbox.sportspay.ledger(terminalId)).toHaveLength(charges);

  await world.advance({ days: 2 });
  const second = await verifyAll({ fetch: spy });
  expect(outcomes(second)).toEqual(expected);
  expect(second.code).toBe(0);
  expect(world.sandbox.sportspay.schedules(terminalId).filter(({ status }) => !'XC'.includes(status))).toEqual([]);

  const saved = ['replies.jsonl', 'report.json'].map((name) => readFileSync(join(out, name), 'utf8')).join();
  expect(saved).toContain('DUPLICATE REF');
  expect(secrets.length).toBeGreaterThan(30);
  expect(secrets.filter((secret) => (saved + first.stdout + first.stderr).includes(secret))).toEqual([]);
});

it('says what it could not tell, and why', async () => {
  const { verify } = await setUp({ queryDelaySeconds: 600 });
  await world.fault('CS', 'outage');
  const run = await verify(['--sportspay-url', world.sandbox.sportspay.origins[0]]);
  const open = Object.fromEntries(run.json.findings.map(({ id, status, detail }) => [id, `${status} ${detail}`]));
  expect(run.code).toBe(3);
  expect(Object.values(outcomes(run)).filter((outcome) => outcome !== 'could_not_tell')).toEqual(['waiting']);
  expect(open.servers).toContain('two test servers');
  expect(open['query-records']).toContain('within two minutes');
  expect(open['retry-after-new-card']).toContain('--declining-card');
  expect(open['result-after-capture']).toContain('a person');
});

it('warns when Dues could not read what a query returns', async () => {
  const { verify } = await setUp();
  const renamed = async (url, init) =>
    new Response((await (await fetch(url, init)).text()).replaceAll('"AMT"', '"VALUE"'));
  const run = await verify(['--only', 'query-records'], { fetch: renamed });
  expect(run).toMatchObject({ code: 3, json: { findings: [{ reading: 'unreadable', needsChange: true }] } });
});

it("fails on a wrong password, and keeps two terminals' reports apart", async () => {
  const { verify } = await setUp();
  expect(await verify(['--password', 'mistyped'])).toMatchObject({ code: 1, stderr: expect.stringContaining('9128') });
  expect((await verify(['--only', 'servers'])).code).toBe(0);
  expect(await verify(['--terminal-id', 'ANOTHER1'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('another terminal'),
  });
});

it('counts only test hosts as safe', () => {
  const live = [
    'svra.interpaypos.com:1443',
    'SVRB.interpaypos.com.',
    'paynow.interpaypos.com',
    'testgate.interpaypos.com.example',
  ];
  expect(live.filter((host) => isTestGateway(`https://${host}/api`))).toEqual([]);
  expect(isTestGateway('https://testgate.interpaypos.com/api')).toBe(true);
  expect(isTestGateway('http://testgate.interpaypos.com/api')).toBe(false);
});

it('sends nothing to any other host, whether a flag or the gateway names it', async () => {
  const { verify } = await setUp();
  const asked = [];
  const mock = async (url) => {
    asked.push(url);
    return Response.json({ CODE: '0000', APIKEY: 'key', HOST: 'https://live.invalid' });
  };
  const both = `${world.sandbox.sportspay.origins[0]},https://live.invalid`;
  expect((await verify(['--sportspay-url', both], { fetch: mock })).code).toBe(2);
  expect(asked).toEqual([]);
  expect((await verify(['--only', 'servers'], { fetch: mock })).json.findings[0].detail).toContain('not a test host');
  expect(asked.filter((url) => url.includes('live.invalid'))).toEqual([]);
});
