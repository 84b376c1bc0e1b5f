import { lambda } from '../lib/aws/lambda.js';
import { startFollowUps } from '../lib/follow-ups/daily.js';

export const run = startFollowUps;
export const handler = lambda(run);
