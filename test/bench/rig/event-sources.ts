// Lambda's SQS event sources, in real time.
import assert from 'node:assert';
import { DeleteMessageBatchCommand, ReceiveMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import { FUNCTIONS } from '#infra/functions.js';
import { chunks } from '#lib/base/core/chunks.js';
import { queueUrlVariable } from '#lib/base/records/queues.js';
import { connectLocally } from '#sandbox/aws/connect.js';
import { sqsEvent } from '#sandbox/aws/event-source.js';
import type { Rig } from './rig.js';

export function eventSource(rig: Rig, name: string) {
  const { lane, batchSize, batchWindowSeconds = 0 } = FUNCTIONS[name].trigger;
  const QueueUrl = rig.account.environment[queueUrlVariable(lane)];
  const client = connectLocally(rig.account.endpoints)('sqs', SQSClient, { useQueueUrlAsEndpoint: false });

  /** Invokes the function with one batch, and returns its size. With `waits`, it polls long and fills its window. */
  async function poll(waits: boolean) {
    const messages = [];
    let closesAt;
    while (messages.length < batchSize && !(waits && Date.now() >= closesAt)) {
      const MaxNumberOfMessages = Math.min(10, batchSize - messages.length);
      const receive = new ReceiveMessageCommand({ QueueUrl, MaxNumberOfMessages, WaitTimeSeconds: Number(waits) });
      const { Messages = [] } = await client.send(receive);
      if (Messages.length === 0) break;
      messages.push(...Messages);
      closesAt ??= Date.now() + batchWindowSeconds * 1_000;
    }
    if (messages.length === 0) return 0;
    const lambda = await rig.lambda(name);
    const { batchItemFailures } = await lambda.invoke(sqsEvent(lane, messages));
    assert.deepEqual(batchItemFailures, [], lambda.output);
    for (const batch of chunks(messages, 10)) {
      const Entries = batch.map(({ ReceiptHandle }, i) => ({ Id: String(i), ReceiptHandle }));
      await client.send(new DeleteMessageBatchCommand({ QueueUrl, Entries }));
    }
    return messages.length;
  }

  return {
    poll,
    /** One batch at a time, until the queue is empty. */
    async drain() {
      while ((await poll(false)) > 0);
    },
  };
}
