import { lambda } from '../lib/aws/lambda.js';
import { paymentWaker } from '../lib/payments/wake.js';
import { wakeHandler } from '../lib/records/wake.js';

export const run = wakeHandler('charges', [paymentWaker], () => import('../lib/catalog/wakers.js'));
export const handler = lambda(run);
