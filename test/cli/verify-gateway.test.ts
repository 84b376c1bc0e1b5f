import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { isTestGateway } from '#cli/verify-gateway/gateway.js';
import { readDialect } from '#lib/base/core/dialect.js';
import { listen } from '#sandbox/simulators/listen.js';
import { ALTERNATIVE_READINGS, DEFAULT_READINGS } from '#sandbox/simulators/sportspay/index.js';
import { newPlan } from '#test/plans/support.js';
import { CARDS } from '#test/support/club.js';
import { useWorld, World } from '#test/support/world.js';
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
  const terminalId = `VERIFY${String(terminals).padStart(2, '0')}`;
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
      'client-payments': 'works',
      'client-schedules': 'works',
      'query-voided': 'hidden',
      'deposit-list': 'empty',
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
      'client-payments': 'works',
      'client-schedules': 'works',
      'query-voided': 'shown',
      'deposit-list': 'empty',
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
  await world.fault('CS', 'outage', 2);
  const run = await verify(['--sportspay-url', world.sandbox.sportspay.origins[0]]);
  const open = Object.fromEntries(run.json.findings.map(({ id, status, detail }) => [id, `${status} ${detail}`]));
  expect(run.code).toBe(3);
  expect(Object.values(outcomes(run)).filter((outcome) => outcome !== 'could_not_tell')).toEqual(['empty', 'waiting']);
  expect(open.servers).toContain('two test servers');
  expect(open['query-records']).toContain('within two minutes');
  expect(open['retry-after-new-card']).toContain('--declining-card');
  expect(open['result-after-capture']).toContain('a person');
});

const rewriting = (rewrite) => ({
  fetch: async (url, init) =>
    new Response(rewrite(await (await fetch(url, init)).text(), JSON.parse(init.body ?? '{}'))),
});

it.each([
  ['a record has no amount', 'query-records', (text) => text.replace(/"AMT":"[\d.]+",/g, '')],
  ['refunds are refused', 'client-payments', (text, { TYPE }) => (TYPE === 'R' ? '{"CODE":"1019"}' : text)],
  ['an edit is refused', 'client-schedules', (text, { SUBTYPE }) => (SUBTYPE === 'PU' ? '{"CODE":"8309"}' : text)],
  [
    'a decline looks like an approval',
    'client-payments',
    (text) => text.replaceAll('"APPR":"N"', '"APPR":"Y"').replaceAll('"RESPONSE":"NSF"', '"RESPONSE":"APPROVED"'),
  ],
])('warns when %s', async (_name, id, rewrite) => {
  const { verify } = await setUp({ queryOutcomeFilter: 'ignored' });
  const run = await verify(['--only', id, '--declining-card', CARDS.noFunds], rewriting(rewrite));
  expect(run).toMatchObject({ code: 3, json: { findings: [{ needsChange: true }] } });
});

it.each([
  {
    queryFieldNames: 'unguessable',
    queryTypes: 'numbers',
    queryList: 'nested',
    queryEmpty: 'empty_list',
    queryDates: 'match_nothing',
    paymentArraySent: 'refused',
  },
  {
    queryOutcome: 'number',
    queryOutcomeFilter: 'ignored',
    queryDates: 'ignored',
    queryReferenceFilter: 'neither',
    storedTokenSale: 'E',
  },
  {
    queryFieldNames: 'other',
    queryTypes: 'words',
    queryOutcome: 'word',
    queryReferenceFilter: 'REF',
    paymentArraySent: 'ignored',
    addPaymentForm: 'list',
  },
])('writes a dialect with which Dues finds lost replies and reconciles, for %o', async (readings) => {
  const { verify, out } = await setUp(readings);
  const only = 'query-records,query-reference,client-payments,client-schedules';
  const run = await verify(['--only', only, '--declining-card', CARDS.noFunds]);
  expect(run.json.findings.filter(({ status, needsChange }) => status !== 'answered' || needsChange)).toEqual([]);

  const deployed = new World();
  const sportspayDialect = readDialect(readFileSync(join(out, 'dialect.json'), 'utf8'));
  await deployed.start({ sportspayDialect, readings: { sportspay: readings } });
  onTestFinished(() => deployed.sandbox.close());
  const club = await deployed.club();
  await newPlan(club, [30]);
  const lost = [];
  for (const [fault, card] of [['lose_reply'], ['lose_reply', CARDS.noFunds], ['lose_request']]) {
    await deployed.fault('Sale', fault);
    lost.push((await club.charge({ source: { oneTimeToken: await club.oneTimeToken(card) } })).body);
  }
  await deployed.advance({ minutes: 25 });
  deployed.sandbox.sportspay.portalRefund(club.terminalId, lost[0].attempts[0].reference, 2000);
  await club.post('/reconciliations');
  await deployed.advance();
  expect(await Promise.all(lost.map(({ id }) => club.get(`/payments/${id}`)))).toMatchObject([
    { status: 'succeeded', refundableAmount: 3000 },
    { status: 'declined' },
    { status: 'failed' },
  ]);
  expect([await club.openReviews(), deployed.takeErrors()]).toEqual([[], []]);
  expect(deployed.sandbox.sportspay.schedules(club.terminalId)).toMatchObject([{ status: 'R' }]);
});

it('names what is wrong with a dialect', () => {
  expect(() => readDialect('{"filters":["DATES"]}')).toThrow('filters[0]');
  expect(() => readDialect('gateway-report/dialect.json')).toThrow('not JSON');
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

it.each([
  ['LASTDEP', 'readable'],
  ['DEPNUM', 'always_whole'],
])('reads the deposits of a gateway that heeds %s as %s', async (lastDepositField, reading) => {
  const { verify, terminalId } = await setUp({ lastDepositField });
  world.sandbox.sportspay.portalCharge(terminalId, 500);
  await world.advance({ days: 9 });
  expect(outcomes(await verify(['--only', 'deposit-list']))).toEqual({ 'deposit-list': reading });
});
