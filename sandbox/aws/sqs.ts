import assert from 'node:assert';
import { CreateQueueCommand, SQSClient } from '@aws-sdk/client-sqs';
import { buildApp } from 'fauxqs';
import { LANES, type Lane } from '#lib/base/records/lanes.js';
import { connectLocally } from './connect.js';
import { straightToFauxqs, UNSIGNED } from './in-process.js';

export interface LocalSqs {
  url: string;
  /** For SDK clients in this process, which need no socket. */
  clientOptions: object;
  client: SQSClient;
  queues: Record<Lane, { url: string; deadLetterUrl: string }>;
  close(): Promise<void>;
}

/** The longest that SQS allows. The sandbox brings failed messages back itself, on its own clock. */
const VISIBILITY_SECONDS = '43200';

export async function startSqs(): Promise<LocalSqs> {
  const app = buildApp({ logger: false });
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  const clientOptions = straightToFauxqs(app);
  const client = connectLocally({ sqs: url })('sqs', SQSClient, {
    ...UNSIGNED,
    ...clientOptions,
    useQueueUrlAsEndpoint: false,
  });
  const createQueue = async (QueueName: string): Promise<string> => {
    const { QueueUrl } = await client.send(
      new CreateQueueCommand({ QueueName, Attributes: { VisibilityTimeout: VISIBILITY_SECONDS } }),
    );
    assert(QueueUrl);
    return QueueUrl;
  };
  const queues = await Promise.all(
    LANES.map(async (lane) => [
      lane,
      { url: await createQueue(lane), deadLetterUrl: await createQueue(`${lane}-dead`) },
    ]),
  );
  return {
    url,
    clientOptions,
    client,
    queues: Object.fromEntries(queues) as LocalSqs['queues'],
    async close() {
      const closed = app.close();
      app.server.closeAllConnections();
      await closed;
    },
  };
}
