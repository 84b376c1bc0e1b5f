import { lambda } from '../lib/aws/lambda.js';
import { startRound } from '../lib/reconciliation/round.js';

export const run = startRound;
export const handler = lambda(run);
