import { lambda } from '#lib/base/aws/lambda.js';
import { readInbound } from '#lib/events/kafka/inbound/reader.js';

export const run = readInbound;
export const handler = lambda(run);
