import { sumAmounts } from '#lib/base/core/money.js';
import type { Ending } from './checks/ending.js';
import { captured, differences } from './checks/money.js';

/** These pass on what a gateway says of the merchant's account. No money waits on them. */
const ABOUT_THE_ACCOUNT = ['merchant_setup', 'notifications_failing'];

/** These say that money is to be given back, which only a person may decide. Any other item is a doubt of Dues's. */
const TO_GIVE_BACK = ['double_charge', 'unwanted_charge', 'withdrawal_incomplete', 'plan_change_failed'];

/** What a run adds to the totals of a campaign. */
export function figuresOf(ending: Ending) {
  const { club, ledger, checkouts, payments, plans, events, reviews, openReviews: open } = ending;
  const differing = Object.values(differences(ending)).flat();
  const isFromPortal = ({ reference }) => club.portalLines.some((line) => line.reference === reference);
  const moved = (kind) => captured(ledger, kind).filter((line) => !isFromPortal(line));
  const ours = open.filter((review) => !isFromPortal(review) && !ABOUT_THE_ACCOUNT.includes(review.type));
  const centsOf = (items) => sumAmounts(items.map(({ amount }) => ({ amount: amount ?? 0 })));
  const byType = {};
  for (const { type, amount } of open) {
    const { items = 0, cents = 0 } = byType[type] ?? {};
    byType[type] = { runs: 1, items: items + 1, cents: cents + (amount ?? 0) };
  }
  return {
    requests: club.calls.length,
    checkouts: checkouts.length,
    payments: payments.length,
    plans: plans.length,
    events: events.length,
    charges: moved('charge').length,
    chargedCents: sumAmounts(moved('charge')),
    refunds: moved('refund').length,
    refundedCents: sumAmounts(moved('refund')),
    differingCents: sumAmounts(differing.filter((line) => !isFromPortal(line))),
    runsInReview: Number(ours.length > 0),
    centsInDoubt: centsOf(ours.filter(({ type }) => !TO_GIVE_BACK.includes(type))),
    centsToGiveBack: centsOf(ours.filter(({ type }) => TO_GIVE_BACK.includes(type))),
    reviewsClosedByDues: reviews.length - open.length,
    reviews: byType,
  };
}
