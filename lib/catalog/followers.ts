import { busFollower } from '../events/bus.js';
import type { FollowersOf } from '../events/follower.js';
import { kafkaFollowers } from '../events/kafka.js';
import { overviewFollower } from '../overview/follower.js';
import { searchFollower } from '../search/follower.js';
import { webhookFollowers } from '../webhooks/follower.js';

/** Who is handed each log's events, from a stored position of their own. */
export const followers: FollowersOf[] = [
  () => [busFollower, searchFollower, overviewFollower],
  webhookFollowers,
  kafkaFollowers,
];
