import { lambda } from '#lib/base/aws/lambda.js';
import { wakeHandler } from '#lib/base/records/wake.js';
import { checkoutWaker } from '#lib/checkouts/watchdog.js';
import { paymentWaker } from '#lib/payments/wake.js';

export const run = wakeHandler('work', [checkoutWaker, paymentWaker], () => import('#lib/catalog/wakers.js'));
export const handler = lambda(run);
