// A withdrawal ends, stops its plan, and gives back what was asked: no more, and no less unless a person is told.
import { sumAmounts } from '#lib/base/core/money.js';
import { keptOf, WITHDRAWN } from '../stories/staff.js';
import type { Ending } from './ending.js';

export function withdrawalsHold({ plans, payments, reviews, events, fail, isFlagged: hasItem }: Ending) {
  for (const { id, status, withdrawal, offlinePayments, offlineRefunds } of plans.filter((plan) => plan.withdrawal)) {
    const own = payments.filter((payment) => payment.planId === id && payment.status === 'succeeded');
    // It rightly waits for a charge whose outcome a person has been asked about.
    const waits = payments.some(
      (one) => one.planId === id && one.status === 'unknown' && hasItem(one.id, 'payment_unknown'),
    );
    const isFlagged = reviews.some(({ objectId }) => objectId === id || own.some((payment) => payment.id === objectId));
    const refunds = own.flatMap((payment) => payment.refunds).filter((refund) => refund.status === 'succeeded');
    const received = sumAmounts(own) + sumAmounts(offlinePayments);
    const given = sumAmounts(refunds.filter(({ reason }) => reason === WITHDRAWN)) + sumAmounts(offlineRefunds);
    const held = received - sumAmounts(refunds) - sumAmounts(offlineRefunds);
    if (given > Math.max(0, received - keptOf(id)))
      fail('over-refund', `${id} took ${received}, and its withdrawals gave back ${given}`);
    if (isFlagged || waits) continue;
    if (withdrawal.status !== 'completed' || status !== 'canceled')
      fail('stuck', `${id} is ${status}, and its withdrawal ${withdrawal.status}`);
    if (held > keptOf(id)) fail('broken word', `${id} was to keep ${keptOf(id)}, and holds ${held}`);
  }
  const count = (type: string) => events.filter((event) => event.type === `bulk_action.${type}`).length;
  if (reviews.length === 0 && count('created') !== count('completed')) fail('stuck', 'A bulk action never ended');
}
