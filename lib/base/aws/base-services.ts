import { Cache } from '../core/cache.js';
import type { Environment } from '../core/config.js';
import type { BaseServices } from '../core/context.js';
import { DynamoTable } from '../records/dynamo-table.js';
import { queueUrlVariable } from '../records/queues.js';
import { SqsQueues } from '../records/sqs-queues.js';
import type { Connect } from './connect.js';

export function required(environment: Environment, name: string): string {
  const value = environment[name];
  if (value === undefined) throw new Error(`This function has no ${name} in its environment`);
  return value;
}

export function baseServices(environment: Environment, connect: Connect): Omit<BaseServices, 'log' | 'metric'> {
  return {
    cache: new Cache(Date.now),
    table: new DynamoTable(connect, required(environment, 'TABLE_NAME')),
    queues: new SqsQueues(connect, (lane) => required(environment, queueUrlVariable(lane))),
  };
}
