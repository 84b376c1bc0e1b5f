// The `kafka` prop, as CDK context.
import { Annotations, Fn } from 'aws-cdk-lib';
import { SecurityGroup, Subnet, Vpc } from 'aws-cdk-lib/aws-ec2';
import { type ISecret, Secret } from 'aws-cdk-lib/aws-secretsmanager';
import type { Construct } from 'constructs';
import * as z from 'zod';
import { kafkaSettingsSchema } from '#lib/base/core/destinations.js';
import { arn, commaList, flag, list, text } from './context-values.js';
import type { DuesKafka, DuesKafkaInbound } from './kafka.js';

const pairs = commaList
  .pipe(z.array(z.string().regex(/^[^=]+=[^=]+$/, 'Must read like payment.*=payments')))
  .transform((all) => Object.fromEntries(all.map((pair) => pair.split(/\s*=\s*/) as [string, string])));

export const kafkaContext = {
  kafkaBrokers: list,
  kafkaTopic: text,
  kafkaTopicsByType: z.union([z.record(z.string(), z.string()), pairs]).optional(),
  kafkaPartitionBy: kafkaSettingsSchema.shape.partitionBy.unwrap().optional(),
  kafkaCompression: kafkaSettingsSchema.shape.compression,
  kafkaTls: flag,
  kafkaSecretArn: arn,
  kafkaIamClusterArn: arn,
  kafkaVpcId: text,
  kafkaSubnetIds: list,
  kafkaSecurityGroupIds: list,
  kafkaInboundTopic: text,
  kafkaInboundConsumerGroupId: text,
  kafkaInboundStartAt: z.enum(['earliest', 'latest']).optional(),
  kafkaInboundMechanism: z.enum(['plain', 'scram-sha-256', 'scram-sha-512', 'certificate']).optional(),
  kafkaInboundSecretArn: arn,
  kafkaInboundRootCaArn: arn,
};
type KafkaContext = z.infer<z.ZodObject<typeof kafkaContext>>;
type Name = keyof typeof kafkaContext;

const names = Object.keys(kafkaContext) as Name[];

/** The first of each pair means nothing without the second. */
export const KAFKA_NEEDS: [Name, Name][] = [
  ...names.map((name): [Name, Name] => [name, 'kafkaBrokers']),
  ...names.filter((name) => name.includes('Inbound')).map((name): [Name, Name] => [name, 'kafkaInboundTopic']),
  ['kafkaBrokers', 'kafkaTopic'],
  ['kafkaVpcId', 'kafkaSubnetIds'],
  ['kafkaSubnetIds', 'kafkaVpcId'],
  ['kafkaSecurityGroupIds', 'kafkaVpcId'],
  ['kafkaInboundMechanism', 'kafkaInboundSecretArn'],
  ['kafkaInboundSecretArn', 'kafkaInboundMechanism'],
];

const secretOf = (scope: Construct, id: string, secretArn: string | undefined): ISecret | undefined =>
  secretArn === undefined ? undefined : Secret.fromSecretCompleteArn(scope, id, secretArn);

/** From ids alone, so that a synth needs no look-up in the account. */
function networkOf(scope: Construct, context: KafkaContext): DuesKafka['network'] {
  const { kafkaVpcId: vpcId, kafkaSubnetIds = [], kafkaSecurityGroupIds } = context;
  if (vpcId === undefined) return undefined;
  const subnets = kafkaSubnetIds.map((id, i) => Subnet.fromSubnetId(scope, `KafkaSubnet${i}`, id));
  for (const subnet of subnets) Annotations.of(subnet).acknowledgeWarning('@aws-cdk/aws-ec2:noSubnetRouteTableId');
  return {
    vpc: Vpc.fromVpcAttributes(scope, 'KafkaVpc', { vpcId, availabilityZones: [Fn.select(0, Fn.getAzs())] }),
    vpcSubnets: { subnets },
    securityGroups: kafkaSecurityGroupIds?.map((id, i) =>
      SecurityGroup.fromSecurityGroupId(scope, `KafkaSecurityGroup${i}`, id, { mutable: false }),
    ),
  };
}

function inboundOf(scope: Construct, context: KafkaContext): DuesKafkaInbound | undefined {
  const { kafkaInboundTopic: topic, kafkaInboundMechanism: mechanism } = context;
  if (topic === undefined) return undefined;
  const secret = secretOf(scope, 'KafkaInboundSecret', context.kafkaInboundSecretArn);
  return {
    topic,
    consumerGroupId: context.kafkaInboundConsumerGroupId,
    startAt: context.kafkaInboundStartAt,
    login: mechanism && secret && { mechanism, secret },
    rootCa: secretOf(scope, 'KafkaInboundRootCa', context.kafkaInboundRootCaArn),
  };
}

export function kafkaOf(scope: Construct, context: KafkaContext): DuesKafka | undefined {
  const { kafkaBrokers: brokers, kafkaTopic: topic, kafkaIamClusterArn: clusterArn } = context;
  if (brokers === undefined || topic === undefined) return undefined;
  return {
    brokers,
    topic,
    topicsByType: context.kafkaTopicsByType,
    partitionBy: context.kafkaPartitionBy,
    compression: context.kafkaCompression,
    tls: context.kafkaTls,
    secret: secretOf(scope, 'KafkaSecret', context.kafkaSecretArn),
    iam: clusterArn === undefined ? undefined : { clusterArn },
    network: networkOf(scope, context),
    inbound: inboundOf(scope, context),
  };
}
