import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { DAY, GOOD, HOLDER, TERMINAL, useSimulator } from './sportspay-harness.js';

const setUp = useSimulator();
const SCHEDID = 'PLAN-000042';
const ref = (n) => `${SCHEDID}-${n}`;

async function withPlan(readings = {}, options = {}) {
  const world = setUp(readings, options);
  const plan = (SUBTYPE, fields = {}, server = 0) => world.send({ TYPE: 'L', SUBTYPE, SCHEDID, ...fields }, server);
  const PYMTS = ['20270115', '20270215', '20270315'].map((DATE, n) => ({
    DATE,
    AMT: '40.00',
    REFNUM: ref(n),
    REF: ref(n),
  }));
  await plan('CS', { INVOICE: 'ORD00042', PYMTS });
  const attach = (card = GOOD) => plan('AC', { TOKEN: world.token(card), ...HOLDER });
  const state = () => {
    const { status, payments } = world.sim.schedule(TERMINAL, SCHEDID);
    return `${status} ${payments.map(({ result }) => result).join('')}`;
  };
  return { ...world, plan, attach, state };
}

it('charges each instalment on its night, across the change to summer time', async () => {
  const { sim, attach, advance, state, posts, plan } = await withPlan();
  expect([state(), sim.nextDueAt()]).toEqual(['N NNN', undefined]);
  await attach();
  await advance(90 * DAY);
  expect(sim.ledger(TERMINAL).map(({ at }) => new Date(at).toISOString())).toEqual([
    '2027-01-15T05:15:00.000Z',
    '2027-02-15T05:15:00.000Z',
    '2027-03-15T04:15:00.000Z',
  ]);
  expect([state(), posts.length, sim.nextDueAt()]).toEqual(['C AAA', 3, undefined]);
  expect((await plan('GS')).PYMTS[0]).toMatchObject({ REFNUM: ref(0), RESULT: 'A', NOTIFY: 'Y' });
});

it.each([
  [false, 'R DAN'],
  [true, 'R AANX'],
])('stops at a decline until a new card comes; retries by itself: %s', async (retriesAfterNewCard, after) => {
  const { attach, advance, state } = await withPlan({ retriesAfterNewCard });
  await attach('4000000000000341');
  await advance(45 * DAY);
  expect(state()).toBe('E DNN');
  await attach();
  await advance(3 * DAY);
  expect(state()).toBe(after);
});

it('edits, processes and cancels', async () => {
  const { attach, plan, state, books, faults, sim } = await withPlan();
  const code = async (...message) => (await plan(...message)).CODE;
  expect(await code('PP', { REFNUM: ref(0) })).toBe('8312');
  await attach();
  faults.add('PU', 'hidden_success');
  expect(await code('PU', { REFNUM: ref(0), AMT: '10.00' })).toBe('8399');
  sim.setCardOutcome(GOOD, 'closed');
  expect(await plan('PP', { REFNUM: ref(0) })).toMatchObject({ CODE: '0205', TEXT: 'CLOSED', STATUS: 'E' });
  sim.setCardOutcome(GOOD, 'approve');
  expect(await code('PP', { REFNUM: ref(0) })).toBe('0000');
  expect(await code('PP', { REFNUM: ref(0) })).toBe('8309');
  expect(await code('PA', { REFNUM: ref(1), DATE: '20270401', AMT: '5.00' })).toBe('9013');
  expect(await code('PA', { REFNUM: ref(3), DATE: '20280111', AMT: '5.00' })).toBe('8304');
  expect(await code('PA', { REFNUM: ref(3), DATE: '20280110', AMT: '5.00' })).toBe('0000');
  await plan('PR', { REFNUM: ref(1) });
  expect(state()).toBe('R ASNXN');
  await plan('SC');
  expect([state(), await code('SR')]).toEqual(['X ASSXS', '8311']);
  expect(books()).toEqual(['charge 1000 declined', 'charge 1000 captured']);
});

it('catches up one payment a night after a restore, unless one is over 90 days late', async () => {
  const { attach, plan, state, advance } = await withPlan();
  await attach();
  await plan('SS');
  await advance(100 * DAY);
  expect((await plan('SR')).CODE).toBe('8300');
  await plan('PU', { REFNUM: ref(0), DATE: '20270420' });
  await plan('SR');
  await advance(DAY);
  expect(state()).toBe('R NAN');
});

it.each([
  ['reversed', 'R NNN', 'reversed', 0],
  ['notified_then_reversed', 'R NNN', 'reversed', 1],
  ['stands', 'R ANN', 'captured', 1],
])('leaves an unacknowledged instalment %s', async (unacknowledgedInstalment, after, status, notified) => {
  const { start, sim, advance, state, books, posts } = await withPlan({ unacknowledgedInstalment });
  sim.pay((await start({ SCHEDID, REFNUM: ref(0) })).URL, GOOD);
  await advance(180);
  expect([state(), books(), posts.length]).toEqual([after, [`charge 4000 ${status}`], notified]);
});

it('does not charge on the hosted page what was paid meanwhile', async () => {
  const { start, sim, attach, plan, books } = await withPlan();
  const { URL } = await start({ SCHEDID, REFNUM: ref(0) });
  await attach();
  await plan('PP', { REFNUM: ref(0) });
  expect(sim.pay(URL, GOOD).returnUrl).toContain('Status=9001');
  expect(books()).toEqual(['charge 4000 captured']);
});

it.each([
  ['nested_json', /"APPROVED":"Y".*"SCHEDULEDATA":\{/],
  ['tag_value', /^TERMID=TEST0001&TYPE=N&SUBTYPE=P&.*PYMTS=\[DATE=20270110&AMT=40.00&/],
  ['code_and_text', /"REF":"PLAN-000042-0","CODE":"0000"/],
])('notifies as %s, and again after a failure', async (notificationShape, shape) => {
  const { attach, plan, advance, posts, answers } = await withPlan({ notificationShape });
  await attach();
  answers.push({ status: 500, body: '' }, { status: 200, body: 'RETRY' });
  await plan('PP', { REFNUM: ref(0) });
  await advance(DAY);
  expect(posts).toEqual(Array(3).fill(expect.stringMatching(shape)));
});

it('shows an older state on the lagging server, in the older forms', async () => {
  const readings = { serverLagSeconds: 5, scheduleBlock: 'nested', paymentList: 'brackets', oldStatusLetters: true };
  const { plan, advance } = await withPlan(readings);
  expect((await plan('GS', {}, 1)).CODE).toBe('8307');
  await advance(5);
  await plan('PR', { REFNUM: ref(0) });
  expect((await plan('GS', {}, 1)).SCHEDULEDATA.PYMTS).not.toContain('RESULT=R');
  await advance(5);
  expect((await plan('GS', {}, 1)).SCHEDULEDATA.PYMTS).toContain('RESULT=R');
});

it('carries on from its books after a restart', async () => {
  const directory = mkdtempSync(join(tmpdir(), 'sportspay-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  const first = await withPlan({}, { directory });
  await first.attach();
  await first.plan('PP', { REFNUM: ref(0) });
  first.sim.pay((await first.start()).URL, GOOD);

  const { advance, books, posts, sale } = setUp({}, { directory, password: 'changed' });
  expect((await sale('HOSTED-0001')).CODE).toBe('1035');
  await advance(40 * DAY);
  expect(books()).toEqual(['charge 4000 captured', 'charge 12500 reversed', 'charge 4000 captured']);
  expect(posts).toHaveLength(2);
});
