import { journalFollower } from '#lib/books/journal/follower.js';
import { overviewFollower } from '#lib/books/overview/follower.js';
import { kafkaFollowers } from '#lib/events/kafka/follower.js';
import { busFollower } from '#lib/events/log/bus.js';
import type { FollowersOf } from '#lib/events/log/follower.js';
import { webhookFollowers } from '#lib/events/webhooks/follower.js';
import { receiptFollowers } from '#lib/payers/families/receipt-orders.js';
import { searchFollower } from '#lib/payers/search/follower.js';

/** Who is handed each log's events, from a stored position of their own. */
export const followers: FollowersOf[] = [
  () => [busFollower, searchFollower, overviewFollower, journalFollower],
  receiptFollowers,
  webhookFollowers,
  kafkaFollowers,
];
