import { lambda } from '../lib/aws/lambda.js';
import { followers } from '../lib/catalog/followers.js';
import { publisher } from '../lib/events/publisher.js';

export const run = publisher(followers);
export const handler = lambda(run);
