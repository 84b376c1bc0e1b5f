import {
  DeleteMessageBatchCommand,
  GetQueueAttributesCommand,
  GetQueueUrlCommand,
  ListDeadLetterSourceQueuesCommand,
  ReceiveMessageCommand,
  SendMessageBatchCommand,
  SQSClient,
} from '@aws-sdk/client-sqs';
import * as z from 'zod';
import { LANES } from '#lib/base/records/lanes.js';
import { connectLocally } from '#sandbox/aws/connect.js';
import { command, EXIT, oneOf, UsageError, type Values } from './command.js';
import { API_FLAGS } from './connect.js';
import type { Io } from './io.js';

const FLAGS = {
  'dry-run': { help: 'Only count the messages' },
  endpoint: { value: 'URL', help: "For an ARN: where SQS is, if not at the Region's usual address" },
  url: { ...API_FLAGS.url, required: false, help: 'For a name: where the sandbox is' },
  'api-key': { ...API_FLAGS['api-key'], required: false, help: "For a name: the sandbox's key" },
} as const;

const BATCH_MAX = 10;
const HIDDEN_SECONDS = 60;

interface Queues {
  sqs: SQSClient;
  from: string | undefined;
  to: string | undefined;
  afterwards?: () => Promise<unknown>;
}

async function onAws(arn: string, endpoint: string | undefined): Promise<Queues> {
  const [, region, QueueOwnerAWSAccountId, QueueName] = /^arn:[\w-]+:sqs:([\w-]+):(\d+):([\w-]+)$/.exec(arn) ?? [];
  if (QueueName === undefined) throw new UsageError('That is not the ARN of an SQS queue.');
  const sqs = new SQSClient({ region, endpoint, useQueueUrlAsEndpoint: false });
  const { QueueUrl } = await sqs.send(new GetQueueUrlCommand({ QueueName, QueueOwnerAWSAccountId }));
  const { queueUrls = [] } = await sqs.send(new ListDeadLetterSourceQueuesCommand({ QueueUrl }));
  if (queueUrls.length !== 1) throw new Error(`${QueueName} is not the dead-letter queue of exactly one queue.`);
  return { sqs, from: QueueUrl, to: queueUrls[0] };
}

const sandboxQueuesSchema = z.object({
  endpoint: z.url(),
  queues: z.record(z.string(), z.object({ url: z.string(), deadLetterUrl: z.string() })),
});

async function inSandbox(io: Io, name: string, { url, 'api-key': key }: Values<typeof FLAGS>): Promise<Queues> {
  const lane = oneOf('QUEUE, unless it is an ARN,', LANES, name);
  if (!url || !key)
    throw new UsageError("A queue's name needs the sandbox's --url and --api-key. On AWS, give its ARN.");
  const call = async (method: string, path: string): Promise<unknown> => {
    const response = await io.fetch(new URL(path, url), { method, headers: { authorization: `Bearer ${key}` } });
    if (response.status === 404) throw new UsageError(`${url} is no sandbox. On AWS, give the queue's ARN.`);
    if (!response.ok) throw new Error(`The sandbox answered ${response.status}. It needs its admin key.`);
    return response.json();
  };
  const { endpoint, queues } = sandboxQueuesSchema.parse(await call('GET', '/sandbox/queues'));
  return {
    sqs: connectLocally({ sqs: endpoint })('sqs', SQSClient, { useQueueUrlAsEndpoint: false }),
    from: queues[lane]?.deadLetterUrl,
    to: queues[lane]?.url,
    afterwards: () => call('POST', '/sandbox/queues/poll'),
  };
}

async function countWaiting({ sqs, from: QueueUrl }: Queues): Promise<number> {
  const request = new GetQueueAttributesCommand({ QueueUrl, AttributeNames: ['ApproximateNumberOfMessages'] });
  return Number((await sqs.send(request)).Attributes?.ApproximateNumberOfMessages ?? 0);
}

/** A message is deleted only once its copy was accepted, so an interruption can double one but never lose one. */
async function moveBatch({ sqs, from, to }: Queues): Promise<{ moved: number; refused: number }> {
  const { Messages = [] } = await sqs.send(
    new ReceiveMessageCommand({
      QueueUrl: from,
      MaxNumberOfMessages: BATCH_MAX,
      WaitTimeSeconds: 2,
      VisibilityTimeout: HIDDEN_SECONDS,
    }),
  );
  if (Messages.length === 0) return { moved: 0, refused: 0 };
  const copies = Messages.map(({ Body }, i) => ({ Id: String(i), MessageBody: Body }));
  const { Successful = [] } = await sqs.send(new SendMessageBatchCommand({ QueueUrl: to, Entries: copies }));
  const Entries = Successful.map(({ Id }) => ({ Id, ReceiptHandle: Messages[Number(Id)]?.ReceiptHandle }));
  if (Entries.length > 0) await sqs.send(new DeleteMessageBatchCommand({ QueueUrl: from, Entries }));
  return { moved: Entries.length, refused: Messages.length - Entries.length };
}

export const redrive = command(
  {
    argument: 'QUEUE',
    about: `Sends the messages of a dead-letter queue back to the queue that gave up on them.
On AWS, QUEUE is the ARN in one of the stack's DeadLetterQueueArn outputs, and your usual AWS credentials are used.
In the sandbox it is one of ${LANES.join(', ')}.`,
    flags: FLAGS,
  },
  async ({ io, flags, argument, print }) => {
    const queues = await (argument.startsWith('arn:')
      ? onAws(argument, flags.endpoint)
      : inSandbox(io, argument, flags));
    const result = { waiting: await countWaiting(queues), moved: 0, refused: 0 };
    // Bounded by the count at the start, so that messages that fail again cannot keep it going.
    while (!flags['dry-run'] && result.moved + result.refused < result.waiting) {
      const { moved, refused } = await moveBatch(queues);
      if (moved + refused === 0) break;
      result.moved += moved;
      result.refused += refused;
    }
    if (result.moved > 0) await queues.afterwards?.();
    queues.sqs.destroy();
    const isShort = !flags['dry-run'] && (result.refused > 0 || result.moved < result.waiting);
    print(
      result,
      `${result.waiting} waiting, ${result.moved} sent back.${isShort ? ' Run this again in a minute for the rest.' : ''}`,
    );
    return isShort ? EXIT.needsAttention : EXIT.done;
  },
);
