// The real sandbox process, killed with SIGKILL under load. The simulation's own checks judge what is left.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { readEnding } from '#test/simulation/checks/ending.js';
import { OUTSIDE_CHECKS } from '#test/simulation/checks/index.js';
import { Random } from '#test/simulation/world/random.js';
import { bundle } from '#test/support/bundle.js';
import { CARDS, customer } from '#test/support/club.js';

const KILLS = 20;
const CALLERS = 6;
const BASE = '/v1/merchants/demo';

const data = mkdtempSync(join(tmpdir(), 'dues-kill-'));
const random = new Random(1);
/** What the checks ask of a club. */
const club = { debts: new Map(), calls: [], must: async (method, path) => (await send(method, BASE + path)).body };
const life = { child: undefined, ready: undefined, url: '', repliesLeft: 0, kills: 0, cutOff: 0, stderr: '' };

// The script itself, since a signal to npm would leave its child running.
const [, ...NPM_START] = JSON.parse(readFileSync('package.json', 'utf8')).scripts.start.split(' ');
let bundled;
beforeAll(async () => {
  bundled = await bundle('sandbox/main.ts', { splitting: true, external: ['dynalite', 'esbuild'] });
});

async function start() {
  // The first start and the last are `npm start`. Between them the same code runs from a bundle, as `dues sandbox` does.
  const script = life.kills % KILLS === 0 ? NPM_START : [bundled.file];
  const port = life.url ? new URL(life.url).port : '0';
  const flags = ['--port', port, '--data', data, '--now', '2027-01-11T15:00:00Z', '--json'];
  const child = spawn(process.execPath, [...script, ...flags]);
  life.child = child;
  child.stderr.on('data', (chunk) => (life.stderr += chunk));
  const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), once(child, 'exit')]);
  if (typeof line !== 'string') throw new Error(`The sandbox did not start: ${life.stderr}`);
  life.repliesLeft = random.int(10, 30);
  life.url = JSON.parse(line).url;
  return JSON.parse(line);
}

async function kill() {
  life.child.kill('SIGKILL');
  if (life.child.exitCode === null && life.child.signalCode === null) await once(life.child, 'exit');
}

afterAll(async () => {
  await kill();
  rmSync(data, { recursive: true });
  bundled.remove();
});

/** Repeats a request that a kill cut off, with the same key. Some replies are the last of their process. */
async function send(method: string, path: string, body?: unknown) {
  const call = { replies: [] };
  const key = `key-${club.calls.push(call)}`;
  for (;;) {
    const { ready } = life;
    const { url, apiKey } = await ready;
    const headers = { authorization: `Bearer ${apiKey}`, 'idempotency-key': key };
    try {
      const response = await fetch(new URL(path, url), {
        method,
        headers,
        body: JSON.stringify(body),
        redirect: 'manual',
      });
      const text = await response.text();
      const reply = { status: response.status, body: text.startsWith('{') ? JSON.parse(text) : {} };
      call.replies.push(reply);
      if (ready === life.ready && life.kills < KILLS && (life.repliesLeft -= 1) === 0) {
        life.kills += 1;
        life.ready = kill().then(start);
      }
      return reply;
    } catch (error) {
      if (ready === life.ready) throw error;
      life.cutOff += 1;
    }
  }
}

function newDebt() {
  club.debts.set(club.debts.size + 1, `debt ${club.debts.size + 1}`);
  return 5_000 + club.debts.size;
}

const tokens = async () => (await send('POST', '/sandbox/tokens', { merchantId: 'demo', card: CARDS.approves })).body;

async function payAndRefund(kind: 'oneTimeToken' | 'spreedlyToken') {
  const amount = newDebt();
  const source = { [kind]: (await tokens())[kind] };
  const { status, body } = await send('POST', `${BASE}/payments`, { amount, customer, source, orderId: `${amount}` });
  if (status === 201)
    await Promise.all(
      [3_000, 3_000].map((part) => send('POST', `${BASE}/payments/${body.id}/refunds`, { amount: part })),
    );
}

async function checkOut() {
  const { body } = await send('POST', `${BASE}/checkouts`, {
    amount: newDebt(),
    customer,
    returnUrl: 'https://club.example/',
  });
  const paid = await send('POST', '/sandbox/pay', { url: body.url, card: CARDS.approves });
  await send('GET', paid.body.returnUrl);
}

async function payByPlan() {
  const instalments = ['2027-01-12', '2027-03-01', '2027-04-01'].map((dueOn) => ({ dueOn, amount: newDebt() }));
  const { body: plan } = await send('POST', `${BASE}/plans`, { customer, instalments });
  const path = `${BASE}/plans/${plan.id}`;
  await send('POST', `${path}/card`, { oneTimeToken: (await tokens()).oneTimeToken });
  await send('POST', `${path}/instalments/${plan.instalments[1].id}/collect`);
  await send('POST', `${path}/instalments/${plan.instalments[2].id}/offline-payment`);
}

it(`loses nothing that it acknowledged over ${KILLS} kills`, { timeout: 400_000 }, async () => {
  life.ready = start();
  const seen = [];
  const readFeed = async () => seen.push(...(await club.must('GET', `/events?offset=${seen.length}`)).data);
  const stories = [() => payAndRefund('oneTimeToken'), () => payAndRefund('spreedlyToken'), checkOut, payByPlan];
  const caller = async (_, number: number) => {
    for (let turn = number; life.kills < KILLS; turn += 1) {
      await stories[turn % stories.length]();
      if (number === 0) await readFeed();
    }
  };
  await Promise.all(Array.from({ length: CALLERS }, caller));
  await send('POST', '/sandbox/clock', { advanceSeconds: 2 * 86_400 });

  const violations = [];
  const { data: ledger } = (await send('GET', '/sandbox/ledger?merchantId=demo')).body;
  const calls = [...club.calls];
  const ending = await readEnding({ ...club, calls }, ledger, (check, message) =>
    violations.push(`${check}: ${message}`),
  );
  for (const check of OUTSIDE_CHECKS) check(ending);
  expect(violations).toEqual([]);

  const { events, payments, checkouts, plans } = ending;
  expect(events.map(({ offset }) => offset)).toEqual([...Array(ending.end).keys()]);
  expect(events.slice(0, seen.length)).toEqual(seen);
  expect(payments.filter(({ status }) => status === 'processing' || status === 'unknown')).toEqual([]);
  expect(plans.filter(({ pendingChange }) => pendingChange)).toEqual([]);
  expect(calls.flatMap(({ replies }) => replies).filter(({ status }) => status >= 500)).toEqual([]);
  expect(life.stderr).not.toContain('"level":"error"');
  // The load was real, and so were the interruptions.
  expect(life.cutOff).toBeGreaterThan(KILLS);
  const refunded = payments.filter(({ refundedAmount }) => refundedAmount > 0);
  const completed = (objects) => objects.filter(({ status }) => status.startsWith('complete'));
  for (const done of [refunded, completed(checkouts), completed(plans), seen]) expect(done.length).toBeGreaterThan(2);
});
