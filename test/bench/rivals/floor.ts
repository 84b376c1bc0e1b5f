// The least that a safe payment can do: put, gateway call, put. No routing, checks, index or event.
import { DynamoDBClient, PutItemCommand } from '@aws-sdk/client-dynamodb';
import { connectToAws } from '#lib/base/aws/connect.js';
import { undiciTransport } from '#lib/base/http/undici-transport.js';

const { TABLE_NAME: TableName, SPORTSPAY_URLS: url } = process.env;
const dynamo = connectToAws('dynamodb', DynamoDBClient);
const transport = undiciTransport();

export async function handler({ headers, body: encoded }) {
  const body = Buffer.from(encoded, 'base64').toString();
  const key = { pk: { S: headers['idempotency-key'] }, sk: { S: '-' } };
  const put = (state: string, ConditionExpression?: string) =>
    dynamo.send(new PutItemCommand({ TableName, Item: { ...key, state: { S: state } }, ConditionExpression }));
  await put(body, 'attribute_not_exists(pk)');
  const reply = await transport({ method: 'POST', url, headers: {}, body, timeoutMs: 20_000 });
  await put(body + reply.body);
  return { statusCode: reply.status === 200 ? 201 : 502, body: reply.body };
}
