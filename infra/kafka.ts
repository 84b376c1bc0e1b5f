import { Token } from 'aws-cdk-lib';
import type { ISecurityGroup, IVpc, SubnetSelection } from 'aws-cdk-lib/aws-ec2';
import type { ISecret } from 'aws-cdk-lib/aws-secretsmanager';
import { kafkaSettingsSchema } from '#lib/base/core/destinations.js';

export interface DuesKafka {
  /** Each as `host:port`. */
  readonly brokers: string[];
  /** It must exist. */
  readonly topic: string;
  /** Which events share a partition, and so keep their order. @default 'object' */
  readonly partitionBy?: 'object' | 'merchant' | 'round_robin';
  /** @default true */
  readonly tls?: boolean;
  /** JSON with any of `sasl: {mechanism, username, password}`, `ca`, `cert`, `key` and `passphrase`. @default none */
  readonly secret?: ISecret;
  /** For brokers in a VPC. Its subnets must also reach DynamoDB, SQS and Secrets Manager. @default the internet */
  readonly network?: {
    readonly vpc: IVpc;
    readonly vpcSubnets?: SubnetSelection;
    readonly securityGroups?: ISecurityGroup[];
  };
}

/** Every function reads these settings as it starts, so wrong ones are refused at synth. */
export function kafkaEnvironment({ brokers, topic, partitionBy, tls, secret }: DuesKafka): Record<string, string> {
  const known = (value: string, standIn: string): string => (Token.isUnresolved(value) ? standIn : value);
  const { error } = kafkaSettingsSchema.safeParse({
    brokers: brokers.map((broker) => known(broker, 'host:9092')),
    topic: known(topic, 'topic'),
    partitionBy,
    tls,
  });
  const [issue] = error?.issues ?? [];
  if (issue) throw new Error(`Dues: kafka.${issue.path.join('.')} is wrong. ${issue.message}.`);
  return {
    KAFKA_BROKERS: brokers.join(','),
    KAFKA_TOPIC: topic,
    ...(partitionBy !== undefined && { KAFKA_PARTITION_BY: partitionBy }),
    ...(tls !== undefined && { KAFKA_TLS: String(tls) }),
    ...(secret && { KAFKA_SECRET: secret.secretArn }),
  };
}
