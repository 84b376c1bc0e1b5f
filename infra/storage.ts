import { RemovalPolicy, Validations } from 'aws-cdk-lib';
import { AttributeType, BillingMode, type ITable, ProjectionType, Table } from 'aws-cdk-lib/aws-dynamodb';
import { type IKey, Key } from 'aws-cdk-lib/aws-kms';
import { type ISecret, Secret } from 'aws-cdk-lib/aws-secretsmanager';
import type { Construct } from 'constructs';
import { INDEXES, TTL_ATTRIBUTE } from '#lib/base/records/table.js';

/** Outlives the stack, but not the rollback of the deployment that made it. */
export const KEPT = RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE;

/** Protection would make a rollback fail, so a protected table is kept even then. */
export function createTable(scope: Construct, isProtected: boolean): ITable {
  const table = new Table(scope, 'Table', {
    partitionKey: { name: 'pk', type: AttributeType.STRING },
    sortKey: { name: 'sk', type: AttributeType.STRING },
    billingMode: BillingMode.PAY_PER_REQUEST,
    timeToLiveAttribute: TTL_ATTRIBUTE,
    pointInTimeRecoverySpecification: { pointInTimeRecoveryEnabled: true },
    deletionProtection: isProtected,
    removalPolicy: isProtected ? RemovalPolicy.RETAIN : KEPT,
  });
  for (const [indexName, { partition, sort, sortType, include }] of Object.entries(INDEXES)) {
    table.addGlobalSecondaryIndex({
      indexName,
      partitionKey: { name: partition, type: AttributeType.STRING },
      sortKey: { name: sort, type: sortType === 'N' ? AttributeType.NUMBER : AttributeType.STRING },
      ...(include.length === 0
        ? { projectionType: ProjectionType.KEYS_ONLY }
        : { projectionType: ProjectionType.INCLUDE, nonKeyAttributes: [...include] }),
    });
  }
  return table;
}

export function createKey(scope: Construct): IKey {
  return new Key(scope, 'Key', {
    description: "Dues: encrypts merchants' gateway credentials. The table and its backups are useless without it.",
    enableKeyRotation: true,
    removalPolicy: KEPT,
  });
}

export function createRootKey(scope: Construct): ISecret {
  const secret = new Secret(scope, 'RootKey', {
    description: 'Dues: the first admin API key.',
    generateSecretString: { passwordLength: 48, excludePunctuation: true },
  });
  Validations.of(secret).acknowledge({
    id: 'AwsSolutions-SMG4',
    reason: 'People use this key to make other keys. It is rotated by hand, as docs/running/security.md says.',
  });
  return secret;
}
