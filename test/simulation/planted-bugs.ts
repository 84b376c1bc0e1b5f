// Mistakes that a payments system could plausibly make. Each swaps an expression, and one named check must catch it.
import type { Violation } from './checks/ending.js';
import { readingsOf, type Scenario, scenarioOf } from './scenario.js';

interface Swap {
  file: string;
  /** The text just before `right`, where that alone is in the file more than once. */
  after?: string;
  right: string;
  wrong: string;
}

export interface PlantedBug extends Swap {
  /** Where Dues has a second guard, which would hide the mistake. */
  also?: Swap[];
  /** What the check must say, where it has several clauses. */
  saying?: string;
  caughtAs: Violation;
  /** The runs in which it has a good chance to show. */
  showsIn: (scenario: Scenario) => boolean;
}

const calm = (wanted: Scenario['shape']) => (scenario: Scenario) =>
  scenario.shape === wanted && scenario.faults.length === 0;

const dense =
  (wanted: Scenario['shape'], ...needed: Scenario['faults']) =>
  ({ shape, faults, intensity }: Scenario) =>
    shape === wanted && intensity >= 2 && needed.every((fault) => faults.includes(fault));

/** Several orders, all paid in this way, and few other faults to mask this one. */
const busy = (way: string, fault: Scenario['faults'][number]) => (run: Scenario) =>
  dense('orders', fault)(run) && run.faults.length <= 12 && run.orders >= 3 && Object.keys(run.ways).join() === way;

/** One clause of the check for surprise charges. */
const surprise = (saying: string, theme: string) => ({
  caughtAs: 'surprise' as const,
  saying,
  showsIn: (run: Scenario) => calm('plan')(run) && run.theme === theme,
});

export const PLANTED_BUGS: Record<string, PlantedBug> = {
  // A message with no answer goes to the other server.
  'resend-on-timeout': {
    file: 'lib/gateways/sportspay/connection.ts',
    right: "answer.kind !== 'not_sent'",
    wrong: "answer.kind === 'reply'",
    caughtAs: 'double charge',
    showsIn: (run) => busy('sportspay', 'lose_reply')(run) && readingsOf(run.seed).sportspay.serverLagSeconds === 30,
  },
  // A withdrawal gives back what the club was to keep.
  'withdrawal-keeps-nothing': {
    file: 'lib/plans/withdrawals/steps.ts',
    right: 'givingBack(plan, payments, withdrawal.keep)',
    wrong: 'givingBack(plan, payments, 0)',
    caughtAs: 'over-refund',
    saying: 'its withdrawals gave back',
    showsIn: calm('plan'),
  },
  // A withdrawal overlooks the first payment, and says that it is done.
  'withdrawal-stops-short': {
    file: 'lib/plans/withdrawals/steps.ts',
    right: 'givingBack(plan, payments, withdrawal.keep)',
    wrong: 'givingBack(plan, payments.slice(1), withdrawal.keep)',
    caughtAs: 'broken word',
    saying: 'was to keep',
    showsIn: calm('plan'),
  },
  // A void has no entry.
  'journal-forgets-voids': {
    file: 'lib/books/journal/postings.ts',
    after: 'if (',
    right: 'voiding',
    wrong: 'false',
    caughtAs: 'books',
    saying: 'Income',
    showsIn: (run) => run.shape === 'orders' && run.orders >= 3,
  },
  // A batch that is finished twice is summed twice.
  'totals-count-twice': {
    file: 'lib/books/journal/totals.ts',
    right: 'known.through >= batch',
    wrong: 'false',
    caughtAs: 'books',
    saying: "The report's net",
    showsIn: (run) => run.shape === 'orders' && run.intensity >= 2 && run.orders >= 3,
  },
  // Refunds are left out of a deposit.
  'deposit-ignores-refunds': {
    file: 'lib/books/deposits/explain.ts',
    right: "amountOn(entry, 'clearing')",
    wrong: "Math.max(0, amountOn(entry, 'clearing'))",
    caughtAs: 'books',
    saying: 'Unexplained',
    showsIn: (run) => run.faults.length === 0,
  },
  // No answer is recorded as a failure.
  'timeout-means-failed': {
    file: 'lib/payments/next-attempt.ts',
    after: 'switch (',
    right: 'result.kind',
    wrong: "result.kind === 'unknown' ? 'not_sent' : result.kind",
    caughtAs: 'double charge',
    showsIn: busy('sportspay', 'lose_reply'),
  },
  // One empty look-up means "not charged".
  'one-miss-is-enough': {
    file: 'lib/gateways/misses.ts',
    right: 'misses.count >= MISSES_NEEDED && now - misses.firstAt >= MISSES_SPAN_MS',
    wrong: 'true',
    caughtAs: 'double charge',
    showsIn: (run) => busy('sportspay', 'lose_reply')(run) && readingsOf(run.seed).sportspay.queryDelaySeconds === 60,
  },
  // A write ignores what changed since its read.
  'no-version-check': {
    file: 'lib/base/records/store.ts',
    right: 'ctx.table.put(toItem(envelope, previous), envelope.version - 1)',
    wrong:
      'current ? ctx.table.writeMany({ put: [toItem(envelope)] }).then(() => true) : ctx.table.put(toItem(envelope), 0)',
    caughtAs: 'event log',
    showsIn: busy('sportspay', 'api_request_doubled'),
  },
  // The worker that lost the write sends as well.
  'loser-sends-too': {
    file: 'lib/payments/queued.ts',
    right: '!won.changed',
    wrong: 'false',
    caughtAs: 'double charge',
    showsIn: busy('spreedly', 'message_doubled'),
  },
  // A payment does not claim its order.
  'no-order-claim': {
    file: 'lib/payments/start.ts',
    right: 'await claimOrder(ctx, merchant.id, orderId, id)',
    wrong: 'ctx.now()',
    caughtAs: 'double charge',
    showsIn: calm('orders'),
  },
  // The cap counts only refunds that have succeeded.
  'open-refunds-do-not-count': {
    file: 'lib/payments/state.ts',
    right: 'isOpen(refund)',
    wrong: 'false',
    caughtAs: 'over-refund',
    showsIn: busy('sportspay', 'lose_reply'),
  },
  // A repeated request is applied again.
  'forget-idempotency-keys': {
    file: 'lib/base/records/store.ts',
    right: 'isReplay(current, options.request)',
    wrong: 'false',
    caughtAs: 'broken word',
    showsIn: busy('sportspay', 'api_reply_lost'),
  },
  // An instalment that the gateway charged stays unpaid.
  'mirror-ignores-charges': {
    file: 'lib/plans/sportspay/mirror.ts',
    after: 'if (',
    right: 'charge',
    wrong: 'false',
    caughtAs: 'lost money',
    showsIn: calm('plan'),
  },
  // A notification marks an instalment paid.
  'trust-the-notification': {
    file: 'lib/plans/sportspay/notified.ts',
    after: 'const plan = ',
    right: 'record.state',
    wrong: `(await update(ctx, planKind, record, (state) => ({ state: { ...state, instalments: state.instalments.map((one) =>
      one === instalmentWithReference(state, claim.approvedReference ?? '') ? { ...one, status: 'paid' } : one) } }))).state`,
    caughtAs: 'phantom money',
    showsIn: calm('plan'),
  },
  // A declined instalment still reads as scheduled.
  'mirror-ignores-declines': {
    file: 'lib/plans/sportspay/mirror.ts',
    right: 'decline === undefined',
    wrong: 'true',
    caughtAs: 'mirror',
    showsIn: calm('plan'),
  },
  // A plan never hears that its card was deleted.
  'deleted-card-goes-on': {
    file: 'lib/plans/card-standing.ts',
    right: "method && method.status !== 'active'",
    wrong: 'false',
    ...surprise('a deleted card', 'deleteCard'),
  },
  // A decline for fraud bars nothing.
  'bar-is-forgotten': {
    file: 'lib/cards/standing/record.ts',
    right: 'NEVER_AGAIN.includes(code)',
    wrong: 'false',
    ...surprise('a barred card', 'fraud'),
  },
  // An erased plan takes a new instalment.
  'erased-plan-reopens': {
    file: 'lib/plans/charging-rule.ts',
    right: 'customer.email === ERASED_CUSTOMER.email',
    wrong: 'false',
    also: [
      {
        file: 'lib/plans/card-standing.ts',
        after: 'const found = ',
        right: 'unusableOf(pool, saved?.state, ctx.now())',
        wrong: 'undefined',
      },
    ],
    ...surprise('an erased payer', 'erase'),
  },
  // A charge that beat a cancellation opens no item.
  'overtaking-goes-unsaid': {
    file: 'lib/plans/unwanted.ts',
    right: 'unwanted === undefined',
    wrong: 'true',
    ...surprise('a stopped plan', 'lastMinute'),
    showsIn: ({ shape, faults, theme }) =>
      shape === 'plan' && theme === 'lastMinute' && faults.includes('long_outage') && faults.length <= 12,
  },
  // A declined early try makes the instalment due.
  'early-try-moves-the-date': {
    file: 'lib/plans/follow-ups/steps.ts',
    right: "{ do: 'set', number, dueOn, amount }",
    wrong: "{ do: 'set', number, dueOn: arguments[1].arrears.since, amount }",
    ...surprise('a day before its date', 'earlyTry'),
  },
  // A larger amount is not announced.
  'raise-without-notice': {
    file: 'lib/plans/untold.ts',
    right: 'next.amount > was.amount',
    wrong: 'false',
    also: [{ file: 'lib/plans/follow-ups/change-notices.ts', right: 'was.amount !== one.amount', wrong: 'false' }],
    ...surprise('terms that were not announced', 'raise'),
  },
  // `noticeDays` holds nothing back.
  'notice-period-is-ignored': {
    file: 'lib/plans/untold.ts',
    right: 'noticeDays === 0',
    wrong: 'true',
    ...surprise('less notice than the club gives', 'raise'),
  },
  // Only a queue message wakes a record.
  'sweep-ignores-timers': {
    file: 'lib/base/records/envelope.ts',
    after: 'wakeAt = earliest(',
    right: 'dueAt',
    wrong: 'undefined',
    caughtAs: 'stuck',
    showsIn: dense('orders', 'message_lost'),
  },
  // A refund's outcome raises no event.
  'refund-without-an-event': {
    file: 'lib/payments/outcomes.ts',
    right: '[eventFor(state, next)]',
    wrong: "next.kind === 'refund' ? [] : [eventFor(state, next)]",
    caughtAs: 'silent change',
    showsIn: calm('orders'),
  },
  // A write discards unpublished events.
  'drop-the-outbox': {
    file: 'lib/base/records/stored.ts',
    right: '[...(previous?.outbox ?? [])]',
    wrong: '[]',
    caughtAs: 'event log',
    showsIn: dense('orders', 'message_late'),
  },
  // Only a queue message gets events published.
  'sweep-ignores-the-outbox': {
    file: 'lib/base/records/envelope.ts',
    right: 'outbox[0] && outbox[0].at + PUBLISH_GRACE_MS',
    wrong: 'undefined',
    caughtAs: 'event log',
    showsIn: dense('orders', 'message_lost'),
  },
  // A partly failed `PutEvents` counts as sent.
  'ignore-failed-entries': {
    file: 'lib/events/log/bus.ts',
    right: 'accepted[i] !== true',
    wrong: 'false',
    caughtAs: 'event log',
    showsIn: dense('orders', 'put_events_partial'),
  },
  // A claim ignores those still being released.
  'forget-listed-claims': {
    file: 'lib/events/log/append.ts',
    right: '[...older, head].some(isListed)',
    wrong: 'false',
    // With no batching window, few claims are large enough to be listed.
    also: [
      { file: 'lib/events/log/claims.ts', right: 'sources.length > UNLISTED_SOURCES_MAX', wrong: 'sources.length > 0' },
    ],
    caughtAs: 'event log',
    showsIn: dense('orders', 'crash_before', 'crash_after'),
  },
  // A tag/value notification is parsed as JSON.
  'everything-is-json': {
    file: 'lib/gateways/sportspay/wire.ts',
    right: 'parseTagValue(trimmed)',
    wrong: 'JSON.parse(trimmed)',
    caughtAs: 'errors',
    showsIn: (run) => calm('plan')(run) && readingsOf(run.seed).sportspay.notificationShape === 'tag_value',
  },
  // The reconciliation compares dollars with cents.
  'reconcile-in-dollars': {
    file: 'lib/gateways/sportspay/transaction.ts',
    right: 'Math.abs(amount)',
    wrong: 'Math.round(amount / 100)',
    caughtAs: 'review items',
    showsIn: calm('orders'),
  },
};

/** The first seeds, from this one on, whose runs suit the bug. */
export function* seedsFor({ showsIn }: PlantedBug, first: number, count: number) {
  for (let [seed, left] = [first, count]; left > 0; seed += 1) {
    if (!showsIn(scenarioOf(seed))) continue;
    left -= 1;
    yield seed;
  }
}

export const isCaught = ({ caughtAs, saying = '' }: PlantedBug, { violations }) =>
  violations.some(({ check, message }) => check === caughtAs && message.includes(saying));
