import { lambda } from '#lib/base/aws/lambda.js';
import { wakeHandler } from '#lib/base/records/wake.js';
import { kafkaCheckWaker } from '#lib/events/kafka/check.js';
import { kafkaFollowers } from '#lib/events/kafka/follower.js';
import { kafkaServices } from '#lib/events/kafka/services.js';
import { followerWaker } from '#lib/events/log/catch-up.js';

export const run = wakeHandler('kafka', [followerWaker([kafkaFollowers]), kafkaCheckWaker]);
export const handler = lambda(run, kafkaServices);
