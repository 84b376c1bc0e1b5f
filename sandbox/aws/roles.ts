// What IAM does: each function's SDK clients may make only the calls that its permissions allow.
import type { DynamoDBClient } from '@aws-sdk/client-dynamodb';
import { FUNCTIONS, type FunctionName } from '#infra/functions.js';
import { grantsOf } from '#infra/permissions.js';
import type { AwsService, Connect } from '#lib/base/aws/connect.js';
import type { Log } from '#lib/base/core/ports.js';
import { KAFKA_SECRET, ROOT_KEY_SECRET } from './stand-ins.js';

interface AwsCall {
  functionName: FunctionName;
  /** As IAM names it, such as `dynamodb:GetItem`. */
  action: string;
  /** As `infra/permissions.ts` names it, such as `index:wake`. */
  resource: string;
}

interface Input {
  IndexName?: string;
  QueueUrl?: string;
  SecretId?: string;
}

/** Every other command needs the action of its own name. */
const ACTIONS: Record<string, string> = { SendMessageBatch: 'SendMessage' };

const SECRETS: Record<string, string> = { [ROOT_KEY_SECRET]: 'rootKey', [KAFKA_SECRET]: 'kafkaSecret' };

const RESOURCES: Record<AwsService, (input: Input) => string> = {
  dynamodb: ({ IndexName }) => (IndexName === undefined ? 'table' : `index:${IndexName}`),
  sqs: ({ QueueUrl = '' }) => `queue:${QueueUrl.slice(QueueUrl.lastIndexOf('/') + 1)}`,
  events: () => 'bus',
  kms: () => 'key',
  secretsmanager: ({ SecretId = '' }) => SECRETS[SecretId] ?? `secret:${SecretId}`,
  ses: () => 'mail',
};

export class Roles {
  readonly #calls = new Map<string, AwsCall>();
  readonly #log: Log;

  constructor(log: Log) {
    this.#log = log;
  }

  /** Each distinct call that a function has made, refused or not. */
  get calls(): AwsCall[] {
    return [...this.#calls.values()];
  }

  assume(functionName: FunctionName, connect: Connect): Connect {
    return (service, Client, options) => {
      const client = connect(service, Client, options);
      // Every SDK client has the same middleware stack.
      (client as DynamoDBClient).middlewareStack.add((next, { commandName = '' }) => (args) => {
        const command = commandName.replace(/Command$/, '');
        const action = `${service}:${ACTIONS[command] ?? command}`;
        this.#authorize({ functionName, action, resource: RESOURCES[service](args.input as Input) });
        return next(args);
      });
      return client;
    };
  }

  #authorize(call: AwsCall): void {
    const { functionName, action, resource } = call;
    this.#calls.set(`${functionName} ${action} ${resource}`, call);
    const grants = FUNCTIONS[functionName].permissions.flatMap(grantsOf);
    if (grants.some(({ actions, resources }) => actions.includes(action) && resources.some((r) => r === resource)))
      return;
    const message = `The role of ${functionName} does not allow ${action} on ${resource}. See infra/functions.ts.`;
    // Logged as well as thrown, because some callers rightly carry on after a failed call.
    this.#log.error(message);
    throw Object.assign(new Error(message), { name: 'AccessDeniedException' });
  }
}
