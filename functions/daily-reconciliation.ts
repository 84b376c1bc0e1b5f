import { lambda } from '#lib/base/aws/lambda.js';
import { startRound } from '#lib/books/reconciliation/round.js';

export const run = startRound;
export const handler = lambda(run);
