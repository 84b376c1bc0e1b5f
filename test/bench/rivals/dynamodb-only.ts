// The least that a function with a table can import.
import { DynamoDBClient, GetItemCommand } from '@aws-sdk/client-dynamodb';
import { connectToAws } from '../../../lib/aws/connect.js';

export const handler = (input) => connectToAws('dynamodb', DynamoDBClient).send(new GetItemCommand(input));
