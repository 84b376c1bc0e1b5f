import { setTimeout } from 'node:timers/promises';
import {
  type AttributeValue,
  BatchGetItemCommand,
  BatchWriteItemCommand,
  DynamoDBClient,
  GetItemCommand,
  PutItemCommand,
  QueryCommand,
  type WriteRequest,
} from '@aws-sdk/client-dynamodb';
import pMap from 'p-map';
import type { Connect } from '../aws/connect.js';
import { chunks } from '../core/chunks.js';
import { type Found, INDEXES, type Item, type Key, type Position, type Query, type Table } from './table.js';

type Attributes = Record<string, AttributeValue>;

const BATCH_GET_MAX = 100;
const BATCH_WRITE_MAX = 25;
const BATCH_TRIES = 6;
const BATCHES_AT_ONCE = 10;

function marshall(values: Record<string, string | number | undefined>): Attributes {
  const attributes: Attributes = {};
  for (const [name, value] of Object.entries(values)) {
    if (value !== undefined) attributes[name] = typeof value === 'number' ? { N: String(value) } : { S: value };
  }
  return attributes;
}

export function unmarshall(attributes: Attributes): Item & Position {
  const values: Position = {};
  for (const [name, value] of Object.entries(attributes)) values[name] = value.S ?? Number(value.N);
  return values as Item & Position;
}

const keyOf = ({ pk, sk }: Key): Attributes => marshall({ pk, sk });
const keyText = ({ pk, sk }: Key): string => `${pk}\n${sk}`;

/** A throttled batch call succeeds and hands back what it left undone. */
type Send<Entry> = (entries: Entry[]) => Promise<Entry[]>;

async function untilProcessed<Entry>(entries: Entry[], send: Send<Entry>): Promise<void> {
  let left = await send(entries);
  for (let tries = 1; left.length > 0; tries += 1) {
    if (tries === BATCH_TRIES) throw new Error(`DynamoDB left ${left.length} entries of a batch unprocessed`);
    await setTimeout(25 * 2 ** tries);
    left = await send(left);
  }
}

function inBatches<Entry>(entries: Entry[], size: number, send: Send<Entry>): Promise<unknown> {
  return pMap(chunks(entries, size), (batch) => untilProcessed(batch, send), { concurrency: BATCHES_AT_ONCE });
}

export class DynamoTable implements Table {
  readonly #client: DynamoDBClient;
  readonly #name: string;

  constructor(connect: Connect, name: string) {
    this.#client = connect('dynamodb', DynamoDBClient);
    this.#name = name;
  }

  async get(key: Key): Promise<Item | undefined> {
    const reply = await this.#client.send(
      new GetItemCommand({ TableName: this.#name, Key: keyOf(key), ConsistentRead: true }),
    );
    return reply.Item && unmarshall(reply.Item);
  }

  async getMany(keys: Key[]): Promise<Item[]> {
    const found = new Map<string, Item>();
    const distinct = new Map(keys.map((key) => [keyText(key), keyOf(key)]));
    const send = async (Keys: Attributes[]): Promise<Attributes[]> => {
      const reply = await this.#client.send(
        new BatchGetItemCommand({ RequestItems: { [this.#name]: { Keys, ConsistentRead: true } } }),
      );
      for (const item of reply.Responses?.[this.#name]?.map(unmarshall) ?? []) found.set(keyText(item), item);
      return reply.UnprocessedKeys?.[this.#name]?.Keys ?? [];
    };
    await inBatches([...distinct.values()], BATCH_GET_MAX, send);
    return [...distinct.keys()].flatMap((key) => found.get(key) ?? []);
  }

  async put(item: Item, expectedVersion: number): Promise<boolean> {
    const isNew = { ConditionExpression: 'attribute_not_exists(pk)' };
    const isUnchanged = {
      ConditionExpression: 'version = :version',
      ExpressionAttributeValues: marshall({ ':version': expectedVersion }),
    };
    try {
      await this.#client.send(
        new PutItemCommand({
          TableName: this.#name,
          Item: marshall(item),
          ...(expectedVersion === 0 ? isNew : isUnchanged),
        }),
      );
      return true;
    } catch (error) {
      if (error instanceof Error && error.name === 'ConditionalCheckFailedException') return false;
      throw error;
    }
  }

  async writeMany({ put = [], remove = [] }: { put?: Item[]; remove?: Key[] }): Promise<void> {
    // DynamoDB refuses a batch that names one key twice.
    const requests = new Map<string, WriteRequest>([
      ...remove.map((key) => [keyText(key), { DeleteRequest: { Key: keyOf(key) } }] as const),
      ...put.map((item) => [keyText(item), { PutRequest: { Item: marshall(item) } }] as const),
    ]);
    const send = async (entries: WriteRequest[]): Promise<WriteRequest[]> => {
      const reply = await this.#client.send(new BatchWriteItemCommand({ RequestItems: { [this.#name]: entries } }));
      return reply.UnprocessedItems?.[this.#name] ?? [];
    };
    await inBatches([...requests.values()], BATCH_WRITE_MAX, send);
  }

  async query({ index, partition, from, to, descending, limit, after }: Query): Promise<Found> {
    if (from !== undefined && to !== undefined && from > to) return { items: [] };
    const names = index === undefined ? { partition: 'pk', sort: 'sk' } : INDEXES[index];
    const reply = await this.#client.send(
      new QueryCommand({
        TableName: this.#name,
        IndexName: index,
        ConsistentRead: index === undefined,
        KeyConditionExpression: `${names.partition} = :partition${rangeCondition(names.sort, from, to)}`,
        ExpressionAttributeValues: marshall({ ':partition': partition, ':from': from, ':to': to }),
        ScanIndexForward: descending !== true,
        Limit: limit,
        ExclusiveStartKey: after && marshall(after),
      }),
    );
    return {
      items: reply.Items?.map(unmarshall) ?? [],
      next: reply.LastEvaluatedKey && unmarshall(reply.LastEvaluatedKey),
    };
  }
}

function rangeCondition(sort: string, from: Query['from'], to: Query['to']): string {
  if (from === undefined) return to === undefined ? '' : ` AND ${sort} <= :to`;
  return to === undefined ? ` AND ${sort} >= :from` : ` AND ${sort} BETWEEN :from AND :to`;
}
