import { lambda } from '#lib/base/aws/lambda.js';
import { wakeHandler } from '#lib/base/records/wake.js';
import { checkoutWaker } from '#lib/checkouts/watchdog.js';

export const run = wakeHandler('acks', [checkoutWaker], () => import('#lib/catalog/wakers.js'));
export const handler = lambda(run);
