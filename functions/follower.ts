import { lambda } from '#lib/base/aws/lambda.js';
import { wakeHandler } from '#lib/base/records/wake.js';
import { followers } from '#lib/catalog/followers.js';
import { kafkaCheckWaker } from '#lib/events/kafka/check.js';
import { followerWaker } from '#lib/events/log/catch-up.js';
import { probeWaker } from '#lib/events/log/probe.js';

export const run = wakeHandler('followers', [followerWaker(followers), kafkaCheckWaker, probeWaker]);
export const handler = lambda(run);
