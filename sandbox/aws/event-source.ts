// What Lambda's SQS event source does: takes batches off a queue, calls the function, and deletes what succeeded.
import {
  ChangeMessageVisibilityCommand,
  DeleteMessageBatchCommand,
  type Message,
  ReceiveMessageCommand,
  SendMessageCommand,
} from '@aws-sdk/client-sqs';
import type { SQSBatchResponse, SQSEvent } from 'aws-lambda';
import { type FunctionSpec, RECEIVES_MAX, type Trigger, visibilitySeconds } from '#infra/functions.js';
import { chunks } from '#lib/base/core/chunks.js';
import { errorFields, type Log } from '#lib/base/core/ports.js';
import type { Timers } from '../runtime/timers.js';
import { REGION } from './connect.js';
import type { LocalSqs } from './sqs.js';

const SQS_BATCH_MAX = 10;
const CONCURRENCY_MAX = 8;
/** Lambda's pollers take a moment too. Letting the publisher's batches fill saves the sandbox most of its work. */
const GATHER_MS = 200;

const receiveCount = (message: Message): number => Number(message.Attributes?.ApproximateReceiveCount ?? 1);

export function sqsEvent(lane: string, messages: Message[]): SQSEvent {
  return {
    Records: messages.map((message) => ({
      messageId: message.MessageId ?? '',
      receiptHandle: message.ReceiptHandle ?? '',
      body: message.Body ?? '',
      attributes: {
        ApproximateReceiveCount: String(receiveCount(message)),
        SentTimestamp: '0',
        SenderId: 'sandbox',
        ApproximateFirstReceiveTimestamp: '0',
      },
      messageAttributes: {},
      md5OfBody: message.MD5OfBody ?? '',
      eventSource: 'aws:sqs',
      eventSourceARN: `arn:aws:sqs:${REGION}:000000000000:${lane}`,
      awsRegion: REGION,
    })),
  };
}

interface Options {
  sqs: LocalSqs;
  spec: FunctionSpec & { trigger: Trigger & { type: 'queue' } };
  timers: Timers;
  log: Log;
  invoke: (event: SQSEvent) => Promise<SQSBatchResponse>;
}

/** It looks at the queue only when poked, so the sandbox knows for certain when there is nothing left to do. */
export class EventSource {
  readonly #options: Options;
  readonly #running = new Set<Promise<void>>();
  #mayHaveMessages = false;
  #stopped = false;
  #gathering: NodeJS.Timeout | undefined;

  constructor(options: Options) {
    this.#options = options;
  }

  get running(): Promise<void>[] {
    return [...this.#running];
  }

  poke(): void {
    this.#mayHaveMessages = true;
    if (this.#gathers) this.#gathering ??= setTimeout(() => this.flush(), GATHER_MS).unref();
    else this.flush();
  }

  /** Takes what is waiting now, without gathering more. */
  flush(): void {
    clearTimeout(this.#gathering);
    this.#gathering = undefined;
    const { trigger } = this.#options.spec;
    // A function that gathers is better served by one poller, whose next batch fills up meanwhile.
    const limit = this.#gathers ? 1 : Math.min(trigger.maxConcurrency ?? CONCURRENCY_MAX, CONCURRENCY_MAX);
    if (!this.#mayHaveMessages || this.#stopped || this.#running.size >= limit) return;
    const run: Promise<void> = this.#poll()
      .catch((error) => this.#options.log.error('Polling a queue failed', errorFields(error)))
      .finally(() => {
        this.#running.delete(run);
        if (this.#gathering === undefined) this.flush();
      });
    this.#running.add(run);
  }

  stop(): void {
    this.#stopped = true;
  }

  get #gathers(): boolean {
    return this.#options.spec.trigger.lane === 'events';
  }

  get #queue(): { url: string; deadLetterUrl: string } {
    return this.#options.sqs.queues[this.#options.spec.trigger.lane];
  }

  async #poll(): Promise<void> {
    const { sqs, spec, invoke, log } = this.#options;
    this.#mayHaveMessages = false;
    const messages = await this.#receive(spec.trigger.batchSize);
    if (messages.length === 0) return;
    if (messages.length === spec.trigger.batchSize) {
      this.#mayHaveMessages = true;
      this.flush();
    }
    const failedIds = await invoke(sqsEvent(spec.trigger.lane, messages)).then(
      ({ batchItemFailures }) => batchItemFailures.map(({ itemIdentifier }) => itemIdentifier),
      (error) => {
        log.error('A queue function failed', errorFields(error));
        return messages.map(({ MessageId }) => MessageId);
      },
    );
    const done: Message[] = [];
    for (const message of messages) {
      if (!failedIds.some((id) => id === message.MessageId) || (await this.#giveUpOrRetry(message))) done.push(message);
    }
    for (const batch of chunks(done, SQS_BATCH_MAX)) {
      const Entries = batch.map(({ ReceiptHandle }, i) => ({ Id: String(i), ReceiptHandle }));
      await sqs.client.send(new DeleteMessageBatchCommand({ QueueUrl: this.#queue.url, Entries }));
    }
  }

  async #receive(MaxNumberOfMessages: number): Promise<Message[]> {
    const { Messages = [] } = await this.#options.sqs.client.send(
      new ReceiveMessageCommand({
        QueueUrl: this.#queue.url,
        MaxNumberOfMessages,
        MessageSystemAttributeNames: ['All'],
      }),
    );
    return Messages;
  }

  /** True if the message went to the dead-letter queue. */
  async #giveUpOrRetry(message: Message): Promise<boolean> {
    const { sqs, spec, timers } = this.#options;
    if (receiveCount(message) >= RECEIVES_MAX) {
      await sqs.client.send(new SendMessageCommand({ QueueUrl: this.#queue.deadLetterUrl, MessageBody: message.Body }));
      return true;
    }
    timers.after(visibilitySeconds(spec) * 1_000, async () => {
      const { ReceiptHandle } = message;
      await sqs.client.send(
        new ChangeMessageVisibilityCommand({ QueueUrl: this.#queue.url, ReceiptHandle, VisibilityTimeout: 0 }),
      );
      this.poke();
    });
    return false;
  }
}
