import { lambda } from '../lib/aws/lambda.js';
import { wakers } from '../lib/catalog/wakers.js';
import { wakeHandler } from '../lib/records/wake.js';

export const run = wakeHandler('charges', wakers);
export const handler = lambda(run);
