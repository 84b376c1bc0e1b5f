import { lambda } from '#lib/base/aws/lambda.js';
import { wakeHandler } from '#lib/base/records/wake.js';
import { paymentWaker } from '#lib/payments/wake.js';

export const run = wakeHandler('charges', [paymentWaker], () => import('#lib/catalog/wakers.js'));
export const handler = lambda(run);
