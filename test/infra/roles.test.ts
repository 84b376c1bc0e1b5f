// The sandbox refuses what a function's permissions do not allow, in every test. Here that is tied to the real policies.
import { runSimulation } from '@cloud-copilot/iam-simulate';
import { describe, expect, it } from 'vitest';
import { functionSpecs } from '#infra/functions.js';
import { grantsOf } from '#infra/permissions.js';
import { loadMerchant } from '#lib/accounts/merchants/merchant.js';
import { startContext } from '#lib/base/core/context.js';
import { queueUrlVariable } from '#lib/base/records/queues.js';
import { customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';
import { resolve, useTemplate } from './template.js';

const template = useTemplate({
  mailSender: 'payments@example.com',
  kafkaBrokers: 'kafka.example.com:9092',
  kafkaTopic: 'dues',
  kafkaInboundTopic: 'platform',
  kafkaVpcId: 'vpc-0123456789abcdef0',
  kafkaSubnetIds: 'subnet-0123456789abcdef0,subnet-0123456789abcdef1',
  kafkaSecretArn: 'arn:aws:secretsmanager:ca-central-1:111122223333:secret:kafka-AbCdEf',
});
const world = useWorld();

/** What a function would really call: the resource that its own environment names. */
function targetOf(functionName: string, resource: string) {
  const variables = template.function(functionName).Environment.Variables;
  const [type, name] = resource.split(':');
  if (type === 'mail') return `arn:aws:ses:ca-central-1:${ACCOUNT}:identity/${variables.MAIL_SENDER}`;
  if (type === 'index') return `${resolve(variables.TABLE_NAME, arnOf)}/index/${name}`;
  const names = {
    table: 'TABLE_NAME',
    key: 'KMS_KEY_ID',
    rootKey: 'ROOT_KEY_SECRET',
    bus: 'EVENT_BUS_NAME',
    kafkaSecret: 'KAFKA_SECRET',
  };
  return resolve(variables[type === 'queue' ? queueUrlVariable(name) : names[type]], arnOf);
}

function statementsOf(functionName: string) {
  const role = resolve(template.function(functionName).Role);
  const policies = template.all('IAM::Policy').filter(({ Roles }) => Roles.some((ref) => resolve(ref) === role));
  return policies.flatMap(({ PolicyDocument }) => PolicyDocument.Statement);
}

const ACCOUNT = '111122223333';
const PSEUDO = { 'AWS::Partition': 'aws', 'AWS::Region': 'ca-central-1', 'AWS::AccountId': ACCOUNT };
const ARNS = {
  'AWS::DynamoDB::Table': 'dynamodb table/',
  'AWS::SQS::Queue': 'sqs ',
  'AWS::KMS::Key': 'kms key/',
  'AWS::SecretsManager::Secret': 'secretsmanager secret:',
  'AWS::Events::EventBus': 'events event-bus/',
  'AWS::Logs::LogGroup': 'logs log-group:',
};

/** The ARN that CloudFormation would give. */
function arnOf(id: string) {
  if (id in PSEUDO) return PSEUDO[id];
  const [service, prefix] = ARNS[template.json.Resources[id].Type].split(' ');
  return `arn:aws:${service}:ca-central-1:${ACCOUNT}:${prefix}${id}`;
}

const resolved = (document) =>
  JSON.parse(JSON.stringify(document), (_key, value) =>
    value?.Ref || value?.['Fn::GetAtt'] || value?.['Fn::Join'] ? resolve(value, arnOf) : value,
  );

async function isAllowed({ functionName, action, resource }, statements = statementsOf(functionName)) {
  const from = resource === 'mail' && {
    'ses:FromAddress': template.function(functionName).Environment.Variables.MAIL_SENDER,
  };
  const outcome = await runSimulation(
    {
      request: {
        principal: `arn:aws:iam::${ACCOUNT}:role/${functionName}`,
        action,
        resource: { resource: targetOf(functionName, resource), accountId: ACCOUNT },
        contextVariables: { ...from },
      },
      identityPolicies: [{ name: functionName, policy: { Version: '2012-10-17', Statement: resolved(statements) } }],
      resourcePolicy: resource === 'key' ? resolved(template.all('KMS::Key')[0].KeyPolicy) : undefined,
      serviceControlPolicies: [],
      resourceControlPolicies: [],
    },
    {},
  );
  if (outcome.resultType === 'error') throw new Error(`${action} on ${resource}: ${JSON.stringify(outcome.errors)}`);
  return outcome.overallResult === 'Allowed';
}

async function judged(calls, verdict: boolean, statementsFor = statementsOf) {
  const verdicts = await Promise.all(calls.map((call) => isAllowed(call, statementsFor(call.functionName))));
  return calls.filter((_, i) => verdicts[i] === verdict);
}

const callsAllowedBy = (functionName, permissions) =>
  permissions
    .flatMap(grantsOf)
    .flatMap(({ actions, resources }) =>
      actions.flatMap((action) => resources.map((resource) => ({ functionName, action, resource }))),
    );

describe("the template's policies", () => {
  const everyPermission = [...new Set(functionSpecs.flatMap(([, { permissions }]) => permissions))];

  it.each(functionSpecs)(
    "allow %s its permissions, and none of the other functions'",
    async (name, { permissions }) => {
      const others = everyPermission.filter((permission) => !permissions.includes(permission));
      expect(await judged(callsAllowedBy(name, permissions), false)).toEqual([]);
      expect(await judged(callsAllowedBy(name, others), true)).toEqual([]);
      expect(await isAllowed({ functionName: name, action: 'dynamodb:Scan', resource: 'table' })).toBe(false);
      expect(template.get(resolve(template.function(name).Role)).ManagedPolicyArns).toBeUndefined();
    },
  );

  it('allow every call that the functions really make, and would not without any one of their services', async () => {
    const club = await world.club();
    const order = { amount: 5_000, customer, returnUrl: 'http://127.0.0.1/done' };
    await club.payCheckout(await club.post('/checkouts', order));
    await club.post('/checkouts', order);
    await world.advance({ hours: 25 });

    const { calls } = world.sandbox.account.roles;
    const callers = calls.map(({ functionName }) => functionName);
    expect(callers).toEqual(expect.arrayContaining(['api', 'pages', 'worker', 'publisher', 'sweeper']));
    expect(await judged(calls, false)).toEqual([]);
    for (const service of ['dynamodb', 'sqs', 'kms', 'events', 'secretsmanager']) {
      const without = (name) => statementsOf(name).filter(({ Action }) => !String(Action).includes(`${service}:`));
      const ofService = calls.filter(({ action }) => action.startsWith(service));
      expect(ofService).not.toEqual([]);
      expect(await judged(ofService, true, without)).toEqual([]);
    }
  });
});

describe('the sandbox', () => {
  it('refuses a call outside the role before it is made, and logs it so that the test fails', async () => {
    const item = { pk: 'stray', sk: '-', format: 1 };
    const { table, queues } = world.sandbox.account.services('notification-receiver');
    await expect(table.put(item, 0)).rejects.toMatchObject({ name: 'AccessDeniedException' });
    await expect(queues.send('work', ['a', 'b'])).rejects.toThrow('sqs:SendMessage on queue:work');
    expect(await table.get(item)).toBeUndefined();
    expect(world.takeErrors()).toHaveLength(2);
  });

  it("does not let a function open credentials with another's cached key", async () => {
    const club = await world.club();
    await club.get('');
    const ctx = startContext(world.sandbox.account.services('notification-receiver'), 10_000);
    await expect(loadMerchant(ctx, club.id)).rejects.toThrow('kms:Decrypt');
    expect(world.takeErrors()).toHaveLength(1);
  });
});
