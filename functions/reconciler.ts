import { lambda } from '../lib/aws/lambda.js';
import { reportWaker } from '../lib/reconciliation/wake.js';
import { wakeHandler } from '../lib/records/wake.js';

export const run = wakeHandler('reconciliation', [reportWaker], () => import('../lib/catalog/wakers.js'));
export const handler = lambda(run);
