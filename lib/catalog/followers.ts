import { busFollower } from '../events/bus.js';
import type { FollowersOf } from '../events/follower.js';

/** Who is handed each log's events, from a stored position of their own. */
export const followers: FollowersOf[] = [() => [busFollower]];
