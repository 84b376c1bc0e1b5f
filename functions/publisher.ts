import { lambda } from '../lib/aws/lambda.js';
import { followers } from '../lib/catalog/followers.js';
import { publisher } from '../lib/events/publisher.js';
import { saveNewCards } from '../lib/payment-methods/from-payment.js';

export const run = publisher(followers, saveNewCards);
export const handler = lambda(run);
