import type { SQSBatchResponse, SQSEvent } from 'aws-lambda';
import pMap from 'p-map';
import { branch, type Context, type Handler } from '../core/context.js';
import { errorFields } from '../core/ports.js';

export type QueueHandler = Handler<SQSEvent, SQSBatchResponse>;

const CONCURRENCY = 10;

export function distinctBodies(event: SQSEvent): string[] {
  return [...new Set(event.Records.map(({ body }) => body))];
}

export function reportFailures(event: SQSEvent, failedBodies: Set<string>): SQSBatchResponse {
  const failed = event.Records.filter(({ body }) => failedBodies.has(body));
  return { batchItemFailures: failed.map(({ messageId }) => ({ itemIdentifier: messageId })) };
}

/** Handles each distinct message of a batch, side by side. One that throws goes back to the queue alone. */
export function eachMessage(handle: (ctx: Context, body: string) => Promise<void>): QueueHandler {
  return async (ctx, event) => {
    const failed = new Set<string>();
    const attempt = async (body: string): Promise<void> => {
      try {
        await handle(branch(ctx), body);
      } catch (error) {
        ctx.log.error('A queue message failed', errorFields(error));
        failed.add(body);
      }
    };
    await pMap(distinctBodies(event), attempt, { concurrency: CONCURRENCY });
    return reportFailures(event, failed);
  };
}
