// What `dues redrive` needs in order to treat the sandbox's queues as it treats those on AWS.
import * as z from 'zod';
import type { Endpoint } from '../lib/http/message.js';
import type { LocalAccount } from './aws/account.js';
import { control } from './routes.js';

export function queueRoutes(account: LocalAccount): Endpoint[] {
  const nothing = z.strictObject({});
  return [
    control('GET', '/queues', nothing, () => ({ endpoint: account.sqs.url, queues: account.sqs.queues })),
    control('POST', '/queues/poll', nothing, () => {
      account.pokeQueues();
      return {};
    }),
  ];
}
