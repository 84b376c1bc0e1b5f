import assert from 'node:assert';
import { SendMessageBatchCommand, SendMessageCommand, SQSClient } from '@aws-sdk/client-sqs';
import type { Connect } from '../aws/connect.js';
import { chunks } from '../core/chunks.js';
import type { Lane } from './lanes.js';
import { DELAY_SECONDS_MAX, type Queues } from './queues.js';

const BATCH_MAX = 10;

export class SqsQueues implements Queues {
  readonly #client: SQSClient;
  readonly #urlOf: (lane: Lane) => string;

  constructor(connect: Connect, urlOf: (lane: Lane) => string) {
    // TLS already protects the body that the checksum would.
    this.#client = connect('sqs', SQSClient, { useQueueUrlAsEndpoint: false, md5: false });
    this.#urlOf = urlOf;
  }

  async send(lane: Lane, bodies: string[], delaySeconds = 0): Promise<void> {
    assert(delaySeconds <= DELAY_SECONDS_MAX);
    const QueueUrl = this.#urlOf(lane);
    if (bodies.length === 1) {
      await this.#client.send(new SendMessageCommand({ QueueUrl, MessageBody: bodies[0], DelaySeconds: delaySeconds }));
      return;
    }
    for (const batch of chunks(bodies, BATCH_MAX)) {
      const Entries = batch.map((MessageBody, i) => ({ Id: String(i), MessageBody, DelaySeconds: delaySeconds }));
      const { Failed = [] } = await this.#client.send(new SendMessageBatchCommand({ QueueUrl, Entries }));
      if (Failed.length > 0) throw new Error(`SQS refused ${Failed.length} messages: ${Failed[0]?.Code}`);
    }
  }
}
