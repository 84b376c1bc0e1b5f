import { lambda } from '#lib/base/aws/lambda.js';
import { wakeHandler } from '#lib/base/records/wake.js';
import { auditWaker } from '#lib/books/audit/wake.js';
import { reportWaker } from '#lib/books/reconciliation/wake.js';

export const run = wakeHandler('reconciliation', [reportWaker, auditWaker], () => import('#lib/catalog/wakers.js'));
export const handler = lambda(run);
