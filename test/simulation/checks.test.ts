// A planted bug shows that a kind of check can fail. This shows it for each check, on a small ending spoilt in one way.
import { expect, it } from 'vitest';
import { DAY } from '#lib/base/core/time.js';
import { readEnding } from './checks/ending.js';
import { CHECKS } from './checks/index.js';

const NOW = Date.parse('2027-03-01T17:00:00Z');

/** One order paid by checkout and partly refunded, and one plan with an instalment still to come. */
function soundRun() {
  const refund = { id: 'ref_1', status: 'succeeded', amount: 500, reference: 'R1' };
  const attempts = [{ kind: 'sale', status: 'succeeded', reference: 'P1' }];
  const payment = {
    id: 'pay_1',
    status: 'succeeded',
    amount: 2001,
    checkoutId: 'chk_1',
    attempts,
    refunds: [refund],
    disputes: [],
  };
  const checkout = { id: 'chk_1', status: 'complete', amount: 2001, paymentId: 'pay_1' };
  const instalment = { id: 'ins_1', status: 'scheduled', amount: 3002, dueOn: '2027-04-01', reference: 'I1' };
  const plan = { id: 'plan_1', provider: 'sportspay', status: 'active', scheduleId: 'S', card: { last4: '1111' } };
  const entry = { reference: 'I1', result: 'N', amount: 3002, date: '2027-04-01' };
  const events = [payment, checkout, plan].map(({ id, status }, offset) => {
    const objectType = ['payment', 'checkout', 'plan'][offset];
    const type = ['payment.succeeded', 'checkout.completed', 'plan.created'][offset];
    return { id: `evt_${offset}`, offset, type, objectType, objectId: id, objectVersion: 1, data: { id, status } };
  });
  return {
    payment,
    checkout,
    instalment,
    plan: { ...plan, instalments: [instalment], balance: 3002, offlinePayments: [], offlineRefunds: [] },
    journal: [journalEntry('clearing', 'income', 2001), journalEntry('refunds', 'clearing', 500)],
    report: { net: 1501, owed: 3002 },
    events,
    reviews: [],
    tries: [],
    ledger: [line('charge', 2001, 'P1'), line('refund', 500, 'R1')],
    schedule: { scheduleId: 'S', status: 'R', cardLast4: '1111', payments: [entry] },
    item: { pk: 'payment#club#pay_1', writeId: 'w', eventCount: 1 },
    calls: [call('POST', '/payments/pay_1/refunds', refund)],
    heard: { bus: events.map((event) => JSON.stringify(event)), webhooks: [], mail: [] },
    faults: { isPlain: false },
  };
}

const line = (kind, amount, reference) => ({ kind, status: 'captured', amount, reference, at: NOW - DAY });
const journalEntry = (debit, credit, amount) => ({
  id: `jrn_${debit}`,
  lines: [
    { account: debit, amount },
    { account: credit, amount: -amount },
  ],
});
const review = (type, reference) => ({ id: 'rev_1', status: 'open', type, reference, summary: '' });
const call = (method, path, ...bodies) => ({
  key: 'key',
  method,
  path,
  sends: bodies.length,
  sentAt: NOW - 3 * DAY,
  replies: bodies.map((body) => ({ status: 200, body, at: NOW - 3 * DAY })),
});

/** The names of the checks that fail, each with its message. */
async function failures(run) {
  const { events, heard, faults, calls } = run;
  const lists = {
    payments: [run.payment],
    checkouts: [run.checkout],
    plans: [run.plan],
    'review-items': run.reviews,
    journal: run.journal,
    deposits: [],
    reports: [run.report],
  };
  const club = {
    id: 'club',
    portalLines: [],
    portalEdits: [],
    cardsGivenAgain: new Set(),
    noticeDays: 0,
    timeZone: 'America/Toronto',
    mail: () => club.world.heard.mail,
    calls,
    payerVisits: [],
    debts: new Map([
      [1, 'the order'],
      [2, 'the instalment'],
    ]),
    must: async (_method, path) =>
      path.startsWith('/events')
        ? { data: events, nextOffset: events.length, highWaterMark: events.length }
        : { data: lists[/[\w-]+/.exec(path)[0]], nextCursor: null, currencies: [{ collected: 1501 }] },
    world: {
      heard,
      faults,
      scenario: { faults: [] },
      scheduler: { now: NOW },
      table: { scan: () => [run.item] },
      gateways: {
        sportspay: { readings: {}, schedules: () => [run.schedule], cardTries: () => run.tries, deposits: () => [] },
        spreedly: { cardTries: () => [] },
      },
    },
  };
  const ending = await readEnding(club, run.ledger, undefined);
  const found = [];
  for (const check of CHECKS) check({ ...ending, fail: (_kind, message) => found.push(`${check.name}: ${message}`) });
  return found;
}

const SPOILT: [string, (run: ReturnType<typeof soundRun>) => unknown][] = [
  ['noDoubleCharge: the order was charged', (run) => run.ledger.push(line('charge', 4001, 'P2'))],
  ['noDoubleCharge: No one owed', (run) => run.ledger.push(line('charge', 4009, 'P2'))],
  ['noOverRefund: pay_1 took 2001', (run) => run.ledger.push(line('refund', 1502, 'R1'))],
  ['booksAgree: Only the gateway has', (run) => run.ledger.push(line('refund', 1, 'R2'))],
  ['booksAgree: Only Dues has', (run) => run.ledger.pop()],
  ['checkoutsAgree: chk_1 is expired', (run) => (run.checkout.status = 'expired')],
  ['instalmentsAgree: ins_1 is scheduled, but', (run) => run.ledger.push(line('charge', 3002, 'I1'))],
  ['instalmentsAgree: ins_1 is paid with', (run) => (run.instalment.status = 'paid')],
  ['instalmentsAgree: ins_1 is in its plan twice', (run) => run.plan.instalments.push({ ...run.instalment })],
  ['journalAgrees: Refunds', (run) => run.journal.pop()],
  ['journalAgrees: Chargebacks', (run) => run.payment.disputes.push({ status: 'lost', amount: 100 })],
  ["journalAgrees: The report's net", (run) => (run.report.net = 2001)],
  ['withdrawalsHold: plan_1 is active', (run) => (run.plan.withdrawal = { status: 'running' })],
  ['mirrorsEqualSchedules: Only Dues has', (run) => (run.instalment.dueOn = '2027-04-02')],
  ['mirrorsEqualSchedules: Only the gateway has', (run) => (run.instalment.status = 'removed')],
  ['mirrorsEqualSchedules: plan_1 is active', (run) => (run.schedule.status = 'S')],
  ['mirrorsEqualSchedules: plan_1 has the card', (run) => (run.schedule.cardLast4 = '4444')],
  ['editsHold: key, POST /plans/plan_1/cancel', (run) => run.calls.push(call('POST', '/plans/plan_1/cancel', {}))],
  ['editsHold: key, DELETE', (run) => run.calls.push(call('DELETE', '/plans/plan_1/instalments/ins_1', {}))],
  [
    'pausesHold: plan_1 was paused',
    (run) =>
      run.calls.push(call('POST', '/plans/plan_1/pause', { status: 'paused' })) &&
      run.ledger.push(line('charge', 3002, 'I1')),
  ],
  [
    'noSurprise: 3002 was charged as I1 with a day before its date and terms that were not announced',
    (run) => run.tries.push({ ...line('charge', 3002, 'I1'), by: 'nightly_run' }),
  ],
  ['plansMoveOn: ins_1 was due', (run) => (run.instalment.dueOn = '2027-02-01')],
  ['plansMoveOn: plan_1 still has', (run) => (run.plan.pendingChange = { type: 'pause' })],
  ['repliesHold: pay_1 was failed', (run) => run.calls.push(call('GET', '', { id: 'pay_1', status: 'failed' }))],
  ['repliesHold: pay_2 is gone', (run) => run.calls.push(call('GET', '', { id: 'pay_2' }))],
  ['keysHold: key was answered', (run) => run.calls.push(call('POST', '', { id: 'pay_1' }, { id: 'pay_2' }))],
  ['keysHold: pay_1 has more refunds', (run) => run.calls.pop()],
  ['nothingIsStuck: payment#club#pay_1 has been due', (run) => (run.item.wakeAt = NOW - DAY)],
  ['nothingIsStuck: chk_1 is still', (run) => (run.checkout.status = 'confirming')],
  ['nothingIsStuck: P1 of pay_1 is still', (run) => (run.payment.attempts[0].status = 'unknown')],
  ['reviewsAreCurrent: The payment_unknown item', (run) => run.reviews.push(review('payment_unknown', 'P1'))],
  [
    'noNeedlessReview: A run without',
    (run) => Object.assign(run, { faults: { isPlain: true }, reviews: [review('any', 'P1')] }),
  ],
  ['logIsWhole: The offsets have a gap', (run) => (run.events[2].offset = 3)],
  ['logIsWhole: An event is there twice', (run) => (run.events[2].id = 'evt_0')],
  ['logIsWhole: payment#club#pay_1 raised 2', (run) => (run.item.eventCount = 2)],
  ['logIsWhole: plan.created plan_1 was raised 2', (run) => run.events.push({ ...run.events[2], id: 'e', offset: 3 })],
  ['lastEventsAreTrue: The last event of plan_1', (run) => (run.plan.status = 'past_due')],
  ['lastEventsAreTrue: plan_1 has no event', (run) => run.events.pop()],
  ['eventsWereDelivered: EventBridge never got', (run) => run.heard.bus.pop()],
  ['mailGoesOnce: 0 notices', (run) => run.heard.mail.push({})],
];

it('passes a sound run', async () => {
  expect(await failures(soundRun())).toEqual([]);
});

it.each(SPOILT)('fails with %s', async (message, spoil) => {
  const run = soundRun();
  spoil(run);
  expect(await failures(run)).toContainEqual(expect.stringContaining(message));
});

it('has a spoilt run for every check', () => {
  expect(new Set(SPOILT.map(([message]) => message.split(':')[0]))).toEqual(new Set(CHECKS.map(({ name }) => name)));
});

it('lets a review item excuse only the money that it names', async () => {
  const withItemFor = (reference) => {
    const run = soundRun();
    run.ledger.push(line('refund', 1, 'R2'));
    run.reviews.push(review('unknown_refund', reference));
    return failures(run);
  };
  const lost = expect.stringContaining('booksAgree');
  expect(await withItemFor('R2')).not.toContainEqual(lost);
  expect(await withItemFor('R3')).toContainEqual(lost);
});
