import { lambda } from '#lib/base/aws/lambda.js';
import { mailHandler } from '#lib/mail/handler.js';

export const run = mailHandler;
export const handler = lambda(run);
