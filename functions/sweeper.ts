import { lambda } from '#lib/base/aws/lambda.js';
import { sweep } from '#lib/base/records/sweep.js';

export const run = sweep;
export const handler = lambda(run);
