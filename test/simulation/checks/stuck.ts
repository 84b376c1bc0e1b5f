import { MINUTE } from '#lib/base/core/time.js';
import type { Ending } from './ending.js';
import { mayHaveRaced } from './surprise.js';

const isOpen = ({ status }) => status === 'processing' || status === 'unknown';

/** Everything has an outcome, or is in front of a person because the gateway will not give one. */
export function nothingIsStuck({ club, payments, checkouts, fail, isFlagged }: Ending) {
  const { table, scheduler } = club.world;
  for (const { pk, wakeAt } of table.scan())
    if (Number(wakeAt) < scheduler.now - 5 * MINUTE)
      fail('stuck', `${pk} has been due since ${new Date(wakeAt).toISOString()}`);
  for (const { id, status } of checkouts) {
    if (['open', 'confirming', 'authorized'].includes(status) && !isFlagged(id, 'checkout_unknown'))
      fail('stuck', `${id} is still ${status}`);
  }
  for (const { id, attempts, refunds, nextAction } of payments) {
    // The bank's page waits for a payer who may never have been told of it.
    if (nextAction?.type === 'offsite') continue;
    for (const { reference, status } of [...attempts, ...refunds].filter(isOpen))
      if (!isFlagged(reference, 'payment_unknown', 'refund_unknown'))
        fail('stuck', `${reference} of ${id} is still ${status}`);
  }
}

/** The other way round: no one is left asked about something that has since been answered. */
export function reviewsAreCurrent({ openReviews, payments, checkouts, fail }: Ending) {
  const undecided = [
    ...payments.flatMap(({ attempts, refunds }) =>
      [...attempts, ...refunds].filter(isOpen).map(({ reference }) => reference),
    ),
    ...checkouts.filter(({ status }) => status === 'confirming').map(({ id }) => id),
  ];
  for (const { type, reference, objectId } of openReviews) {
    const asksForOutcome = ['payment_unknown', 'refund_unknown', 'checkout_unknown'].includes(type);
    if (asksForOutcome && !undecided.includes(reference) && !undecided.includes(objectId))
      fail('stuck', `The ${type} item of ${objectId} is open, though its outcome is known`);
  }
}

/** Flagging everything would pass every other check. */
export function noNeedlessReview(ending: Ending) {
  const { club, reviews, ledger, fail } = ending;
  const isRace = (review) => review.type === 'unwanted_charge' && mayHaveRaced(ending, review);
  // Where the list shows reversed approvals as approved, only the portal can tell one from a second charge.
  const isListedThoughReversed = ({ type, reference }) =>
    ['double_charge', 'unmatched_charge'].includes(type) &&
    club.world.gateways.sportspay.readings.queryShowsUncaptured &&
    ledger.some((line) => line.reference === reference && line.status === 'reversed');
  if (club.world.faults.isPlain)
    for (const { type } of reviews.filter((review) => !isListedThoughReversed(review) && !isRace(review)))
      fail('review items', `A run without faults opened ${type}`);
}
