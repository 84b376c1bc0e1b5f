import { Stack, Validations } from 'aws-cdk-lib';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import type { IEventBus } from 'aws-cdk-lib/aws-events';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { ISecret } from 'aws-cdk-lib/aws-secretsmanager';
import type { Construct } from 'constructs';
import type { Lane } from '#lib/base/records/lanes.js';
import type { Permission } from './functions.js';
import { grantsOf, type Resource } from './permissions.js';
import type { LaneQueues } from './queues.js';

/** All that a permission can name. */
export interface Resources {
  table: ITable;
  key: IKey;
  rootKey: ISecret;
  kafkaSecret: ISecret | undefined;
  bus: IEventBus;
  lanes: Record<Lane, LaneQueues>;
  mailSender: string | undefined;
}

function arnOf(
  resource: Exclude<Resource, 'mail' | 'kafkaSecret'>,
  { table, key, rootKey, bus, lanes }: Resources,
): string {
  const [type, name] = resource.split(':');
  if (type === 'index') return `${table.tableArn}/index/${name}`;
  if (type === 'queue') return lanes[name as Lane].queue.queueArn;
  const arns = { table: table.tableArn, key: key.keyArn, rootKey: rootKey.secretArn, bus: bus.eventBusArn };
  return arns[resource as keyof typeof arns];
}

/** Spelled out, because CDK's own grants add scans, deletes and re-encryption that no function uses. */
export function createRole(scope: Construct, permissions: Permission[], all: Resources): Role {
  const role = new Role(scope, 'Role', { assumedBy: new ServicePrincipal('lambda.amazonaws.com') });
  for (const { actions, resources } of permissions.flatMap(grantsOf)) {
    const arns = resources.flatMap((resource) =>
      resource === 'mail' || resource === 'kafkaSecret' ? [] : arnOf(resource, all),
    );
    if (arns.length > 0) role.addToPolicy(new PolicyStatement({ actions, resources: arns }));
    // This secret is the user's, and may have a partial ARN or a key of its own, which CDK's grant knows about.
    if (resources.includes('kafkaSecret')) all.kafkaSecret?.grantRead(role);
    if (resources.includes('mail') && all.mailSender !== undefined) allowMail(role, actions, all.mailSender);
  }
  return role;
}

function allowMail(role: Role, actions: string[], sender: string): void {
  const resources = ['identity', 'configuration-set'].map((resource) =>
    Stack.of(role).formatArn({ service: 'ses', resource, resourceName: '*' }),
  );
  role.addToPolicy(
    new PolicyStatement({ actions, resources, conditions: { StringEquals: { 'ses:FromAddress': sender } } }),
  );
  acknowledgeWildcard(
    role,
    'SES may know the sender by address or by domain, with any configuration set. A condition fixes the address.',
  );
}

/** What Lambda itself needs to put a function in a network. */
export function allowNetworkInterfaces(role: Role): void {
  const actions = [
    'ec2:CreateNetworkInterface',
    'ec2:DescribeNetworkInterfaces',
    'ec2:DescribeSubnets',
    'ec2:DeleteNetworkInterface',
    'ec2:AssignPrivateIpAddresses',
    'ec2:UnassignPrivateIpAddresses',
  ];
  role.addToPolicy(new PolicyStatement({ actions, resources: ['*'] }));
  acknowledgeWildcard(role, 'Lambda requires these network interface actions on every resource.');
}

function acknowledgeWildcard(role: Role, reason: string): void {
  Validations.of(role).acknowledge({ id: 'AwsSolutions-IAM5', reason });
}
