// An estimate: US East list prices of December 2026, with no free allowance, and assumed durations.
import { mapValues, rounded, sum } from '../stats.js';

const GATEWAY_CALL_SECONDS = 0.3;
/** As if no two calls of an invocation overlapped. It also stands for the function's own computing. */
const AWS_CALL_SECONDS = 0.01;
const FUNCTION_GB = 0.5;
/** Dues logs nothing when all is well. These are Lambda's own three lines, and API Gateway's access line. */
const LOG_BYTES = { invocation: 350, httpRequest: 250 };

/** Takes the counts of one operation, and gives dollars for a million of them. */
export function dollarsPerMillion(counts: Record<string, number>) {
  const count = (name: string) => counts[name] ?? 0;
  const awsCalls = count('tableRequests') + count('queueSends') + count('busRequests') + count('mails');
  const seconds = count('gatewayCalls') * GATEWAY_CALL_SECONDS + awsCalls * AWS_CALL_SECONDS;
  const logBytes = count('invocations') * LOG_BYTES.invocation + count('httpRequests') * LOG_BYTES.httpRequest;
  const dollars = {
    dynamodb: 0.625 * count('writeUnits') + 0.125 * count('readUnits'),
    lambda: 0.2 * count('invocations') + 13.3334 * FUNCTION_GB * seconds,
    sqs: 0.4 * (count('queueSends') + count('queueReceivesAndDeletes')),
    httpApi: count('httpRequests'),
    eventBridge: count('events'),
    logs: (0.5 * logBytes) / 1_000,
    ses: 100 * count('mails'),
  };
  return mapValues({ ...dollars, total: sum(Object.values(dollars)) }, (value) => rounded(value));
}
