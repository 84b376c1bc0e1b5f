// What each permission means in IAM. The stack's roles and the sandbox's both come from here.
import type { Lane } from '#lib/base/records/lanes.js';
import { INDEXES, type IndexName } from '#lib/base/records/table.js';
import type { Permission } from './functions.js';

export type Resource =
  'table' | `index:${IndexName}` | `queue:${Lane}` | 'key' | 'rootKey' | 'kafkaSecret' | 'bus' | 'mail';

export interface Grant {
  actions: string[];
  resources: Resource[];
}

const indexes = (Object.keys(INDEXES) as IndexName[]).map((name): Resource => `index:${name}`);

export function grantsOf(permission: Permission): Grant[] {
  switch (permission) {
    case 'table:read':
      return [
        { actions: ['dynamodb:GetItem', 'dynamodb:BatchGetItem'], resources: ['table'] },
        { actions: ['dynamodb:Query'], resources: ['table', ...indexes] },
      ];
    case 'table:write':
      return [{ actions: ['dynamodb:PutItem', 'dynamodb:BatchWriteItem'], resources: ['table'] }];
    case 'kms:decrypt':
      return [{ actions: ['kms:Decrypt'], resources: ['key'] }];
    case 'kms:generate':
      return [{ actions: ['kms:GenerateDataKey'], resources: ['key'] }];
    case 'rootKey:read':
      return [{ actions: ['secretsmanager:GetSecretValue'], resources: ['rootKey'] }];
    case 'kafkaSecret:read':
      return [{ actions: ['secretsmanager:GetSecretValue'], resources: ['kafkaSecret'] }];
    case 'bus:put':
      return [{ actions: ['events:PutEvents'], resources: ['bus'] }];
    case 'mail:send':
      return [{ actions: ['ses:SendEmail'], resources: ['mail'] }];
    default: {
      const send: `send:${Lane}` = permission;
      return [{ actions: ['sqs:SendMessage'], resources: [`queue:${send.slice('send:'.length) as Lane}`] }];
    }
  }
}
