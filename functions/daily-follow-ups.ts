import { lambda } from '#lib/base/aws/lambda.js';
import { startFollowUps } from '#lib/plans/follow-ups/daily.js';

export const run = startFollowUps;
export const handler = lambda(run);
