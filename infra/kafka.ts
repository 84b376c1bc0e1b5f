import { Arn, ArnFormat, Token } from 'aws-cdk-lib';
import type { ISecurityGroup, IVpc, SubnetSelection } from 'aws-cdk-lib/aws-ec2';
import type { ISecret } from 'aws-cdk-lib/aws-secretsmanager';
import { kafkaSettingsSchema } from '#lib/base/core/destinations.js';

export interface DuesKafkaInbound {
  /** It must exist, and must not be one that Dues writes to. */
  readonly topic: string;
  /** The group that Lambda reads as. @default the deployment's name, a dot, and the topic */
  readonly consumerGroupId?: string;
  /** Where a new group begins. @default 'earliest' */
  readonly startAt?: 'earliest' | 'latest';
  /**
   * How Lambda signs in, unless with `iam`. Its secret is in Lambda's own form: `{username, password}`, or
   * `{certificate, privateKey}`. @default none, which Lambda allows only inside a VPC
   */
  readonly login?: {
    readonly mechanism: 'plain' | 'scram-sha-256' | 'scram-sha-512' | 'certificate';
    readonly secret: ISecret;
  };
  /** `{certificate}`: the private authority that signed the brokers' certificates. @default public authorities */
  readonly rootCa?: ISecret;
}

export interface DuesKafka {
  /** Each as `host:port`. */
  readonly brokers: string[];
  /** It must exist. */
  readonly topic: string;
  /** Other topics for some types or families, as in `{ 'payment.*': 'payments' }`. The narrowest match wins. @default none */
  readonly topicsByType?: Record<string, string>;
  /** Which events share a partition, and so keep their order. @default 'object' */
  readonly partitionBy?: 'object' | 'merchant' | 'round_robin';
  /** @default 'gzip' */
  readonly compression?: 'gzip' | 'snappy' | 'none';
  /** @default true */
  readonly tls?: boolean;
  /** JSON with any of `sasl: {mechanism, username, password}`, `ca`, `cert`, `key` and `passphrase`. @default none */
  readonly secret?: ISecret;
  /** Signs in to this MSK cluster with the functions' roles, which get access to just these topics. @default off */
  readonly iam?: { readonly clusterArn: string };
  /** For brokers in a VPC. Its subnets must also reach DynamoDB, SQS and Secrets Manager. @default the internet */
  readonly network?: {
    readonly vpc: IVpc;
    readonly vpcSubnets?: SubnetSelection;
    readonly securityGroups?: ISecurityGroup[];
  };
  /** Appends each message of a topic to its merchant's log, as a `custom.*` event. @default nothing is read */
  readonly inbound?: DuesKafkaInbound;
}

/** A function's whole environment may hold 4 KB. */
const TOPICS_BY_TYPE_LENGTH_MAX = 600;

/** Lambda lets no two event sources share a group, and makes the new one first when the topic changes. */
export const groupOf = ({ topic, consumerGroupId }: DuesKafkaInbound, name: string): string =>
  consumerGroupId ?? `${name}.${topic}`;

const pairsOf = (topics: Record<string, string> = {}): string =>
  Object.entries(topics)
    .map((pair) => pair.join('='))
    .join(',');

function refuse(path: string, message: string): never {
  throw new Error(`Dues: kafka.${path} is wrong. ${message}.`);
}

function check({ brokers, topic, topicsByType = {}, iam, inbound, network, ...rest }: DuesKafka, name: string): void {
  // The same unresolved value gets the same stand-in, so that a loop through it is still seen.
  const known = (value: string): string => (Token.isUnresolved(value) ? value.replace(/\W/g, '') : value);
  const { error } = kafkaSettingsSchema.safeParse({
    brokers: brokers.map((broker) => (Token.isUnresolved(broker) ? 'host:9092' : broker)),
    topic: known(topic),
    topicsByType: Object.fromEntries(Object.entries(topicsByType).map(([type, other]) => [type, known(other)])),
    partitionBy: rest.partitionBy,
    compression: rest.compression,
    tls: rest.tls,
    iamRegion: iam && 'region',
    inbound: inbound && { topic: known(inbound.topic), consumerGroupId: groupOf(inbound, name) },
  });
  const [issue] = error?.issues ?? [];
  if (issue) refuse(issue.path.join('.'), issue.message);
  if (pairsOf(topicsByType).length > TOPICS_BY_TYPE_LENGTH_MAX) {
    refuse('topicsByType', `It may hold ${TOPICS_BY_TYPE_LENGTH_MAX} characters in all. Name families of types`);
  }
  const isCluster = (arn: string): boolean => /^arn:[\w-]+:kafka:[\w-]+:\d{12}:cluster\/[^/]+\/[^/]+$/.test(arn);
  if (iam && !Token.isUnresolved(iam.clusterArn) && !isCluster(iam.clusterArn)) {
    refuse('iam.clusterArn', 'Must be the ARN of an MSK cluster');
  }
  if (iam && (inbound?.login ?? inbound?.rootCa)) refuse('inbound', 'With iam, leave out login and rootCa');
  if (inbound && !iam && !inbound.login && !network) {
    refuse('inbound.login', 'Lambda reads from brokers on the internet only with a login. Give one, or a network');
  }
}

/** Every function reads these settings as it starts, so wrong ones are refused at synth. */
export function kafkaEnvironment(kafka: DuesKafka, name: string): Record<string, string> {
  check(kafka, name);
  const { brokers, topic, topicsByType, partitionBy, compression, tls, secret, iam, inbound } = kafka;
  const variables = {
    KAFKA_BROKERS: brokers.join(','),
    KAFKA_TOPIC: topic,
    KAFKA_TOPICS_BY_TYPE: pairsOf(topicsByType),
    KAFKA_PARTITION_BY: partitionBy,
    KAFKA_COMPRESSION: compression,
    KAFKA_TLS: tls?.toString(),
    KAFKA_SECRET: secret?.secretArn,
    KAFKA_IAM_REGION: iam && Arn.split(iam.clusterArn, ArnFormat.SLASH_RESOURCE_NAME).region,
    KAFKA_INBOUND_TOPIC: inbound?.topic,
    KAFKA_INBOUND_GROUP: inbound && groupOf(inbound, name),
  };
  return Object.fromEntries(Object.entries(variables).flatMap(([key, value]) => (value ? [[key, value]] : [])));
}
