import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import {
  type AttributeDefinition,
  CreateTableCommand,
  DescribeTableCommand,
  DynamoDBClient,
  type KeySchemaElement,
  ListTablesCommand,
  paginateScan,
} from '@aws-sdk/client-dynamodb';
import { unmarshall } from '#lib/base/records/dynamo-table.js';
import { INDEXES, type Item } from '#lib/base/records/table.js';
import { connectLocally } from './connect.js';
import { createDynalite } from './dynalite-server.js';
import { straightToDynalite } from './in-process.js';

export const TABLE_NAME = 'dues';

export interface LocalDynamo {
  url: string;
  /** For SDK clients in this process, which need no socket. */
  clientOptions: object;
  /** Every item. Only the sandbox and the tests ever scan. */
  scan(): AsyncGenerator<Item>;
  close(): Promise<void>;
}

const keySchema = (partition: string, sort: string): KeySchemaElement[] => [
  { AttributeName: partition, KeyType: 'HASH' },
  { AttributeName: sort, KeyType: 'RANGE' },
];

async function createTable(client: DynamoDBClient): Promise<void> {
  const indexes = Object.entries(INDEXES);
  const attributes: AttributeDefinition[] = [
    ...['pk', 'sk', ...indexes.map(([, { partition }]) => partition)].map((AttributeName) => ({
      AttributeName,
      AttributeType: 'S' as const,
    })),
    ...indexes.map(([, { sort, sortType }]) => ({ AttributeName: sort, AttributeType: sortType })),
  ];
  await client.send(
    new CreateTableCommand({
      TableName: TABLE_NAME,
      BillingMode: 'PAY_PER_REQUEST',
      AttributeDefinitions: attributes,
      KeySchema: keySchema('pk', 'sk'),
      GlobalSecondaryIndexes: indexes.map(([IndexName, { partition, sort, include }]) => ({
        IndexName,
        KeySchema: keySchema(partition, sort),
        Projection:
          include.length === 0
            ? { ProjectionType: 'KEYS_ONLY' }
            : { ProjectionType: 'INCLUDE', NonKeyAttributes: [...include] },
      })),
    }),
  );
}

const ACTIVE_CHECKS = 200;

async function untilActive(client: DynamoDBClient): Promise<void> {
  for (let checks = 0; checks < ACTIVE_CHECKS; checks += 1) {
    const { Table } = await client.send(new DescribeTableCommand({ TableName: TABLE_NAME }));
    if (Table?.TableStatus === 'ACTIVE') return;
  }
  throw new Error('The local table never became active. Remove the data directory and start again.');
}

/** Makes the table in the local DynamoDB at this URL, unless it is there. */
export async function ensureTable(url: string): Promise<DynamoDBClient> {
  const client = connectLocally({ dynamodb: url })('dynamodb', DynamoDBClient);
  const { TableNames = [] } = await client.send(new ListTablesCommand({}));
  if (!TableNames.includes(TABLE_NAME)) await createTable(client);
  await untilActive(client);
  return client;
}

/** Without a path the table lives in memory. */
export async function startDynamo(path?: string): Promise<LocalDynamo> {
  const server = createDynalite(path);
  // Node's default would close idle connections under the SDK's feet.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const client = await ensureTable(url);
  return {
    url,
    clientOptions: straightToDynalite(server),
    async *scan() {
      for await (const page of paginateScan({ client }, { TableName: TABLE_NAME }))
        yield* page.Items?.map(unmarshall) ?? [];
    },
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}
