// The least that a function with a table can import.
import { DynamoDBClient, GetItemCommand } from '@aws-sdk/client-dynamodb';
import { connectToAws } from '#lib/base/aws/connect.js';

const client = connectToAws('dynamodb', DynamoDBClient);

export const handler = (input) => client.send(new GetItemCommand(input));
