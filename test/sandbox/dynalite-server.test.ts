import { QueryCommand } from '@aws-sdk/client-dynamodb';
import { AbstractLevel } from 'abstract-level';
import { expect, it, vi } from 'vitest';
import { ensureTable, startDynamo, TABLE_NAME } from '#sandbox/aws/dynamo.js';

it('closes the iterator of every query', async (test) => {
  const dynamo = await startDynamo();
  const client = await ensureTable(dynamo.url);
  const [opened, closed] = ['attachResource', 'detachResource'].map((name) => vi.spyOn(AbstractLevel.prototype, name));
  test.onTestFinished(() => (vi.restoreAllMocks(), dynamo.close()));
  const query = { KeyConditionExpression: 'pk = :pk', ExpressionAttributeValues: { ':pk': { S: 'any' } } };
  for (let i = 0; i < 5; i += 1) await client.send(new QueryCommand({ TableName: TABLE_NAME, ...query }));
  expect(opened).toHaveBeenCalledTimes(5);
  await expect.poll(() => closed.mock.calls.length).toBe(5);
});
