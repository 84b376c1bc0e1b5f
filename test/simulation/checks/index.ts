import { journalAgrees } from './books.js';
import { eventsWereDelivered, lastEventsAreTrue, logIsWhole, mailGoesOnce } from './events.js';
import { booksAgree, checkoutsAgree, noDoubleCharge, noOverRefund } from './money.js';
import { editsHold, instalmentsAgree, mirrorsEqualSchedules, pausesHold, plansMoveOn } from './plans.js';
import { keysHold, repliesHold } from './replies.js';
import { noNeedlessReview, nothingIsStuck, reviewsAreCurrent } from './stuck.js';
import { noSurprise } from './surprise.js';
import { withdrawalsHold } from './withdrawals.js';

/** These need only the API and the books, so they can judge a real sandbox too. */
export const OUTSIDE_CHECKS = [
  noDoubleCharge,
  noOverRefund,
  booksAgree,
  checkoutsAgree,
  instalmentsAgree,
  repliesHold,
  lastEventsAreTrue,
];

export const CHECKS = [
  ...OUTSIDE_CHECKS,
  journalAgrees,
  mirrorsEqualSchedules,
  editsHold,
  withdrawalsHold,
  pausesHold,
  noSurprise,
  plansMoveOn,
  keysHold,
  nothingIsStuck,
  reviewsAreCurrent,
  noNeedlessReview,
  logIsWhole,
  eventsWereDelivered,
  mailGoesOnce,
];
