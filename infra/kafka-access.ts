// What the two Kafka functions may do at MSK, and Lambda's event source on the inbound topic.
import assert from 'node:assert';
import { Duration, Fn, Validations } from 'aws-cdk-lib';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import { SqsDlq } from 'aws-cdk-lib/aws-lambda-event-sources';
import { type IQueue, Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import { outboundTopics } from '#lib/base/core/destinations.js';
import { FUNCTIONS } from './functions.js';
import { type DuesKafka, type DuesKafkaInbound, groupOf } from './kafka.js';
import type { DuesFunction } from './lambda.js';

const Access = lambda.SourceAccessConfigurationType;
const LOGINS = {
  plain: Access.BASIC_AUTH,
  'scram-sha-256': Access.SASL_SCRAM_256_AUTH,
  'scram-sha-512': Access.SASL_SCRAM_512_AUTH,
  certificate: Access.CLIENT_CERTIFICATE_TLS_AUTH,
};

function allow({ function: target }: DuesFunction, actions: string[], resources: string[]): void {
  target.addToRolePolicy(new PolicyStatement({ actions, resources }));
}

const inCluster = (...actions: string[]): string[] => actions.map((action) => `kafka-cluster:${action}`);

/** A topic's or a group's ARN is its cluster's, with another type and one more part. */
const arnIn = (clusterArn: string, type: 'topic' | 'group', name: string): string =>
  `${Fn.join(`:${type}/`, Fn.split(':cluster/', clusterArn))}/${name}`;

function allowAtMsk(kafka: DuesKafka, name: string, copier: DuesFunction, reader: DuesFunction | undefined): void {
  const { iam: { clusterArn } = {}, inbound } = kafka;
  if (clusterArn === undefined) return;
  const written = outboundTopics(kafka).map((topic) => arnIn(clusterArn, 'topic', topic));
  allow(copier, inCluster('Connect'), [clusterArn]);
  allow(copier, inCluster('DescribeTopic', 'WriteData'), written);
  if (inbound === undefined || reader === undefined) return;
  const topic = arnIn(clusterArn, 'topic', inbound.topic);
  const group = arnIn(clusterArn, 'group', groupOf(inbound, name));
  // The copier also answers `dues kafka`.
  allow(copier, inCluster('DescribeTopic', 'DescribeGroup'), [topic, group]);
  const discovery = ['kafka:DescribeCluster', 'kafka:DescribeClusterV2', 'kafka:GetBootstrapBrokers'];
  allow(reader, [...discovery, ...inCluster('Connect', 'DescribeClusterDynamicConfiguration')], [clusterArn]);
  allow(reader, inCluster('DescribeTopic', 'ReadData'), [topic]);
  allow(reader, inCluster('DescribeGroup', 'AlterGroup'), [group]);
}

/** Lambda's pollers enter the brokers' network under the function's role. The function itself stays outside. */
function allowPollers(reader: DuesFunction): void {
  const describe = ['NetworkInterfaces', 'Vpcs', 'Subnets', 'SecurityGroups'].map((what) => `ec2:Describe${what}`);
  allow(reader, ['ec2:CreateNetworkInterface', 'ec2:DeleteNetworkInterface', ...describe], ['*']);
  Validations.of(reader).acknowledge({
    id: 'AwsSolutions-IAM5',
    reason: 'Lambda requires these network interface actions on every resource.',
  });
}

/** The pollers use the copier's subnets and security groups, so one rule at the brokers admits both. */
function accessOf(
  { network }: DuesKafka,
  { login, rootCa }: DuesKafkaInbound,
  copier: DuesFunction,
): lambda.SourceAccessConfiguration[] {
  const subnetIds = network?.vpc.selectSubnets(network.vpcSubnets).subnetIds ?? [];
  const groups = network ? copier.function.connections.securityGroups : [];
  return [
    ...(login ? [{ type: LOGINS[login.mechanism], uri: login.secret.secretArn }] : []),
    ...(rootCa ? [{ type: Access.SERVER_ROOT_CA_CERTIFICATE, uri: rootCa.secretArn }] : []),
    ...subnetIds.map((id) => ({ type: Access.VPC_SUBNET, uri: `subnet:${id}` })),
    ...groups.map((group) => ({ type: Access.VPC_SECURITY_GROUP, uri: `security_group:${group.securityGroupId}` })),
  ];
}

/** With an inbound topic, returns the queue where Lambda reports what it could not hand over. */
export function connectKafka(
  kafka: DuesKafka,
  { name, functions }: { name: string; functions: DuesFunction[] },
): IQueue | undefined {
  const [copier, reader] = ['kafka-copier', 'kafka-reader'].map((own) => functions.find((one) => one.name === own));
  assert(copier);
  allowAtMsk(kafka, name, copier, reader);
  const { inbound, iam, network, brokers } = kafka;
  if (inbound === undefined || reader === undefined) return undefined;
  if (iam ?? network) allowPollers(reader);
  for (const secret of [inbound.login?.secret, inbound.rootCa]) secret?.grantRead(reader.function);

  const rejects = new Queue(reader, 'Rejects', {
    encryption: QueueEncryption.SQS_MANAGED,
    enforceSSL: true,
    retentionPeriod: Duration.days(14),
  });
  Validations.of(rejects).acknowledge({ id: 'AwsSolutions-SQS3', reason: 'This is itself a dead-letter queue.' });
  // Not CDK's event source classes, whose managed policy covers every cluster of the account.
  reader.function.addEventSourceMapping('Inbound', {
    ...(iam
      ? { eventSourceArn: iam.clusterArn }
      : { kafkaBootstrapServers: brokers, sourceAccessConfigurations: accessOf(kafka, inbound, copier) }),
    kafkaTopic: inbound.topic,
    kafkaConsumerGroupId: groupOf(inbound, name),
    startingPosition: lambda.StartingPosition[inbound.startAt === 'latest' ? 'LATEST' : 'TRIM_HORIZON'],
    batchSize: FUNCTIONS['kafka-reader'].trigger.batchSize,
    onFailure: new SqsDlq(rejects),
  });
  return rejects;
}
