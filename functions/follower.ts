import { lambda } from '../lib/aws/lambda.js';
import { followers } from '../lib/catalog/followers.js';
import { followerWaker } from '../lib/events/catch-up.js';
import { wakeHandler } from '../lib/records/wake.js';

export const run = wakeHandler('followers', [followerWaker(followers)]);
export const handler = lambda(run);
