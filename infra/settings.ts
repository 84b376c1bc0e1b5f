// The construct's props, as CDK context: `-c name=value`, or `context` in cdk.json.
import { Certificate } from 'aws-cdk-lib/aws-certificatemanager';
import { Table } from 'aws-cdk-lib/aws-dynamodb';
import { Key } from 'aws-cdk-lib/aws-kms';
import { RetentionDays } from 'aws-cdk-lib/aws-logs';
import { HostedZone } from 'aws-cdk-lib/aws-route53';
import { Topic } from 'aws-cdk-lib/aws-sns';
import type { Construct } from 'constructs';
import * as z from 'zod';
import { arn, count, flag, list, text } from './context-values.js';
import { KAFKA_NEEDS, kafkaContext, kafkaOf } from './kafka-settings.js';
import type { DuesDomain, DuesProps } from './props.js';

const NEEDS = [
  ['domainName', 'certificateArn'],
  ['certificateArn', 'domainName'],
  ['hostedZoneId', 'domainName'],
  ['spreedlyScriptIntegrity', 'spreedlyScriptVersion'],
  ['spreedlyScriptVersion', 'spreedlyScriptIntegrity'],
  ...KAFKA_NEEDS,
] as const;

const settingsSchema = z
  .strictObject({
    stackName: z.string().default('Dues'),
    gateway: z.enum(['test', 'live']).optional(),
    spreedlyScriptVersion: text,
    spreedlyScriptIntegrity: z
      .string()
      .regex(/^sha(384|512)-[A-Za-z0-9+/=]+$/)
      .optional(),
    sportspayDialect: z.union([z.string(), z.record(z.string(), z.unknown())]).optional(),
    domainName: text,
    certificateArn: arn,
    hostedZoneId: text,
    allowedOrigins: list,
    mailSender: text,
    mailPerSecond: count,
    alarmTopicArn: arn,
    alarmEmail: z.email().optional(),
    operationsUrl: z.url().optional(),
    eventRetentionDays: count,
    ...kafkaContext,
    logRetentionDays: z.coerce.number().pipe(z.enum(RetentionDays)).optional(),
    rateLimit: count,
    burstLimit: count,
    fixedEgress: flag,
    reservedForPages: count,
    reservedForAcks: count,
    reservedForSweep: count,
    chargesAtOnce: count,
    memoryCeilingMb: count,
    publisherWindowSeconds: count,
    firstDeployment: flag,
    existingTableName: text,
    existingEncryptionKeyArn: arn,
  })
  .superRefine((settings, check) => {
    for (const [given, needed] of NEEDS) {
      if (settings[given] !== undefined && settings[needed] === undefined) check.addIssue(`${given} needs ${needed}`);
    }
  });
export type Settings = z.infer<typeof settingsSchema>;

/** A misspelt name is refused, or a live stack could quietly turn into a test one. CDK's own names have punctuation. */
export function readSettings(context: Record<string, unknown>): Settings {
  const ours = Object.entries(context).filter(([name]) => /^\w+$/.test(name));
  const result = settingsSchema.safeParse(Object.fromEntries(ours));
  if (result.success) return result.data;
  throw new Error(`Dues: the CDK context is wrong. See docs/running/deploy.md.\n${z.prettifyError(result.error)}`);
}

function domainOf(
  scope: Construct,
  { domainName: name, certificateArn, hostedZoneId }: Settings,
): DuesDomain | undefined {
  if (name === undefined || certificateArn === undefined) return undefined;
  // The record's name is absolute, so the zone's own name is never used.
  const zone = hostedZoneId === undefined ? undefined : { hostedZoneId, zoneName: name };
  return {
    name,
    certificate: Certificate.fromCertificateArn(scope, 'Certificate', certificateArn),
    hostedZone: zone && HostedZone.fromHostedZoneAttributes(scope, 'Zone', zone),
  };
}

export function propsOf(scope: Construct, settings: Settings): DuesProps {
  const { alarmTopicArn, existingTableName, existingEncryptionKeyArn, rateLimit, burstLimit } = settings;
  const { spreedlyScriptVersion: version, spreedlyScriptIntegrity: integrity } = settings;
  return {
    ...settings,
    spreedlyScript: version && integrity ? { version, integrity } : undefined,
    domain: domainOf(scope, settings),
    kafka: kafkaOf(scope, settings),
    capacity: settings,
    throttle: { rateLimit, burstLimit },
    logRetention: settings.logRetentionDays,
    alarmTopic: alarmTopicArn ? Topic.fromTopicArn(scope, 'AlarmTopic', alarmTopicArn) : undefined,
    existingTable: existingTableName ? Table.fromTableName(scope, 'ExistingTable', existingTableName) : undefined,
    existingEncryptionKey: existingEncryptionKeyArn
      ? Key.fromKeyArn(scope, 'ExistingKey', existingEncryptionKeyArn)
      : undefined,
  };
}
