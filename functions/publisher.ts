import { lambda } from '#lib/base/aws/lambda.js';
import { saveNewCards } from '#lib/cards/saved/from-payment.js';
import { followers } from '#lib/catalog/followers.js';
import { publisher } from '#lib/events/log/publisher.js';

export const run = publisher(followers, saveNewCards);
export const handler = lambda(run);
