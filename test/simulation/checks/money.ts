// The three promises about money, judged by the gateways' books.
import { sumAmounts } from '#lib/base/core/money.js';
import { tagOf } from '../stories/club.js';
import { type Ending, groupBy } from './ending.js';

export const captured = (ledger, kind: string) =>
  ledger.filter((line) => line.kind === kind && line.status === 'captured');
const named = (lines) => lines.map(({ reference, amount }) => `${amount} as ${reference}`).join(' and ');

/**
 * Spreedly can act twice on one call, which no client can prevent: the network doubles the request, or Recover goes on
 * to a backup after a gateway that had in fact charged. The spare line is left out only if a person has been told of it.
 */
function withoutFlaggedSpares({ ledger, club, payments, isFlagged, isListedAsDouble }: Ending) {
  return ledger.filter((line) => {
    const { token, captureToken = token, reference, gatewayToken } = line;
    const twins = ledger.filter(
      (other) => other !== line && other.reference === reference && other.status !== 'declined',
    );
    if (token === undefined || twins.length === 0) return true;
    const isDoubled = () =>
      club.world?.gateways.doubledAtSpreedly.some((body) => body.includes(reference.split('-')[0]));
    if (!twins.some((other) => other.gatewayToken !== gatewayToken) && !isDoubled()) return true;
    // A doubled capture's item has the capture's reference, and lists both transactions in its summary.
    if (line.captureToken && isListedAsDouble(captureToken))
      return payments.some(({ attempts }) => attempts.some(({ transactionId }) => transactionId === captureToken));
    const isCounted = payments.some(({ attempts }) => attempts[0].transactionId === token);
    const isNamed = isFlagged(
      reference,
      'double_charge',
      'possible_double_charge',
      'payment_unknown',
      'refund_unknown',
    );
    return !isFlagged(token, 'double_charge') && !isFlagged(captureToken, 'double_charge') && (isCounted || !isNamed);
  });
}

export function noDoubleCharge(ending: Ending) {
  const { club, fail } = ending;
  for (const [tag, lines] of groupBy(captured(withoutFlaggedSpares(ending), 'charge'), ({ amount }) => tagOf(amount))) {
    const debt = club.debts.get(tag);
    if (debt === undefined) fail('double charge', `No one owed ${named(lines)}`);
    if (lines.length > 1) fail('double charge', `${debt} was charged ${named(lines)}`);
  }
}

export function noOverRefund(ending: Ending) {
  const refunded = captured(withoutFlaggedSpares(ending), 'refund');
  for (const { id, attempts, refunds } of ending.payments) {
    const taken = captured(ending.ledger, 'charge').filter(({ reference }) => reference === attempts[0].reference);
    const given = refunded.filter((line) => refunds.some(({ reference }) => reference === line.reference));
    if (sumAmounts(given) > sumAmounts(taken))
      ending.fail('over-refund', `${id} took ${sumAmounts(taken)} and gave back ${named(given)}`);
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

export const textOf = ({ kind, status, amount, reference }) => `${status} ${kind} of ${amount} as ${reference}`;

/** The lines on which the two books differ. */
export function differences({ ledger, payments }: Ending) {
  const onlyOurs = ourLines(payments);
  const onlyTheirs = ledger.filter((line) => {
    if (!['captured', 'authorized'].includes(line.status)) return false;
    const at = onlyOurs.findIndex((ours) => textOf(ours) === textOf(line));
    if (at >= 0) onlyOurs.splice(at, 1);
    return at < 0;
  });
  return { onlyOurs, onlyTheirs };
}

/** Every difference is in front of a person. */
export function booksAgree(ending: Ending) {
  const { ledger, payments, fail, openReviews } = ending;
  const { onlyOurs, onlyTheirs } = differences(ending);
  // A capture or void has a reference of its own, but acts on the line of the charge.
  const referencesOf = ({ reference }) =>
    payments.find(({ attempts }) => attempts[0].reference === reference)?.attempts.map((one) => one.reference) ?? [
      reference,
    ];
  // Of two equal lines at Spreedly, the review item names one by its token.
  const namesakesOf = ({ reference }) =>
    ledger.flatMap((line) =>
      line.reference === reference && line.token ? [line.token, line.captureToken ?? line.token] : [],
    );
  const isSeen = (line) =>
    openReviews.some(
      ({ reference }) => referencesOf(line).includes(reference) || namesakesOf(line).includes(reference),
    );
  for (const line of onlyTheirs) if (!isSeen(line)) fail('lost money', `Only the gateway has the ${textOf(line)}`);
  for (const line of onlyOurs) if (!isSeen(line)) fail('phantom money', `Only Dues has the ${textOf(line)}`);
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
