import { lambda } from '../lib/aws/lambda.js';
import { checkoutWaker } from '../lib/checkouts/watchdog.js';
import { wakeHandler } from '../lib/records/wake.js';

export const run = wakeHandler('acks', [checkoutWaker], () => import('../lib/catalog/wakers.js'));
export const handler = lambda(run);
