import { lambda } from '../lib/aws/lambda.js';
import { followerWaker } from '../lib/events/catch-up.js';
import { kafkaFollowers } from '../lib/events/kafka.js';
import { wakeHandler } from '../lib/records/wake.js';

export const run = wakeHandler('kafka', [followerWaker([kafkaFollowers])]);
export const handler = lambda(run);
