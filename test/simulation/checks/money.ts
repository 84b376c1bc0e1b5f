// The three promises about money, judged by the gateways' books.
import { sumAmounts } from '../../../lib/core/money.js';
import { tagOf } from '../stories/club.js';
import { type Ending, groupBy } from './ending.js';

const TWICE = ['double_charge', 'possible_double_charge', 'payment_unknown'];

export const captured = (ledger, kind: string) =>
  ledger.filter((line) => line.kind === kind && line.status === 'captured');
const named = (lines) => lines.map(({ reference, amount }) => `${amount} as ${reference}`).join(' and ');

/** One call to Spreedly, in which Recover went on to a backup after a gateway that had in fact charged. */
const isRecoverTwice = (lines) =>
  new Set(lines.map(({ reference }) => reference)).size === 1 &&
  new Set(lines.map(({ gatewayToken }) => gatewayToken)).size === lines.length;

export function noDoubleCharge({ ledger, club, fail, isFlagged }: Ending) {
  for (const [tag, lines] of groupBy(captured(ledger, 'charge'), ({ amount }) => tagOf(amount))) {
    const debt = club.debts.get(tag);
    if (debt === undefined) fail('double charge', `No one owed ${named(lines)}`);
    if (lines.length > 1 && !(isRecoverTwice(lines) && isFlagged(lines[0].reference, ...TWICE)))
      fail('double charge', `${debt} was charged ${named(lines)}`);
  }
}

export function noOverRefund({ ledger, payments, fail }: Ending) {
  for (const { id, attempts, refunds } of payments) {
    const taken = captured(ledger, 'charge').filter(({ reference }) => reference === attempts[0].reference);
    const given = captured(ledger, 'refund').filter((line) =>
      refunds.some(({ reference }) => reference === line.reference),
    );
    if (sumAmounts(given) > sumAmounts(taken))
      fail('over-refund', `${id} took ${sumAmounts(taken)} and gave back ${named(given)}`);
  }
}

/** Each charge, hold and refund that Dues holds to be standing, in the shape of a line of the books. */
function ourLines(payments) {
  const statuses = { succeeded: 'captured', authorized: 'authorized' };
  return payments.flatMap(({ status, amount, attempts: [{ reference }], refunds }) => [
    ...(statuses[status] ? [{ kind: 'charge', status: statuses[status], amount, reference }] : []),
    ...refunds.flatMap((refund) =>
      refund.status === 'succeeded' ? [{ ...refund, kind: 'refund', status: 'captured' }] : [],
    ),
  ]);
}

/** Returns the lines on which the two books differ, all of which must be in front of a person. */
export function booksAgree({ ledger, payments, fail, reviews }: Ending) {
  const textOf = ({ kind, status, amount, reference }) => `${status} ${kind} of ${amount} as ${reference}`;
  const onlyOurs = ourLines(payments);
  const onlyTheirs = ledger.filter((line) => {
    if (!['captured', 'authorized'].includes(line.status)) return false;
    const at = onlyOurs.findIndex((ours) => textOf(ours) === textOf(line));
    if (at >= 0) onlyOurs.splice(at, 1);
    return at < 0;
  });
  const open = reviews.filter(({ status }) => status === 'open');
  // A capture or void has a reference of its own, but acts on the line of the charge.
  const referencesOf = ({ reference }) =>
    payments.find(({ attempts }) => attempts[0].reference === reference)?.attempts.map((one) => one.reference) ?? [
      reference,
    ];
  const isSeen = (line) => open.some(({ reference }) => referencesOf(line).includes(reference));
  for (const line of onlyTheirs) if (!isSeen(line)) fail('lost money', `Only the gateway has the ${textOf(line)}`);
  for (const line of onlyOurs) if (!isSeen(line)) fail('phantom money', `Only Dues has the ${textOf(line)}`);
  return [...onlyTheirs, ...onlyOurs];
}

export function checkoutsAgree({ checkouts, payments, fail }: Ending) {
  for (const { id, status, paymentId, amount } of checkouts) {
    const own = payments.filter(({ checkoutId }) => checkoutId === id).map((payment) => payment.id);
    const wanted = status === 'complete' && amount ? [paymentId] : [];
    if (
      own.some((one) => !wanted.includes(one)) ||
      wanted.some((one) => !payments.some((payment) => payment.id === one))
    )
      fail('phantom money', `${id} is ${status}, with the payments [${own}]`);
  }
}
