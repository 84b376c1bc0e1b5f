import { join } from 'node:path';
import { Duration, Stack, Stage, Validations } from 'aws-cdk-lib';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import * as lambda from 'aws-cdk-lib/aws-lambda';
import { SqsEventSource } from 'aws-cdk-lib/aws-lambda-event-sources';
import { LogGroup, type RetentionDays } from 'aws-cdk-lib/aws-logs';
import { CfnSchedule } from 'aws-cdk-lib/aws-scheduler';
import { Construct } from 'constructs';
import { KEEP_ACTIVE } from '#lib/base/aws/keep-active.js';
import { bundlesDirectory } from './bundles.js';
import type { Egress } from './egress.js';
import type { FunctionName, FunctionSpec, Trigger } from './functions.js';
import type { DuesKafka } from './kafka.js';
import { pascalCase } from './names.js';
import { allowNetworkInterfaces, createRole, type Resources } from './role.js';
import { KEPT } from './storage.js';

interface Props {
  spec: FunctionSpec;
  resources: Resources;
  environment: Record<string, string>;
  logRetention: RetentionDays;
  egress: Egress | undefined;
  kafka: DuesKafka | undefined;
}

/** A record that has more to do wakes itself, so these chains pass the 16 hops at which Lambda would cut them. */
function feedsItself({ trigger, permissions }: FunctionSpec): boolean {
  return trigger.type === 'queue' && permissions.includes(`send:${trigger.lane}`);
}

function networkOf({ spec: { permissions }, egress, kafka }: Props): DuesKafka['network'] {
  if (permissions.includes('kafkaSecret:read')) return kafka?.network;
  // Only a function that can open credentials can call a gateway, and the mailer calls none.
  if (egress === undefined || !permissions.includes('kms:decrypt') || permissions.includes('mail:send'))
    return undefined;
  return { vpc: egress.vpc, securityGroups: [egress.securityGroup] };
}

/** One row of the table of functions: the function, its role, its logs, and its queue or schedule. */
export class DuesFunction extends Construct {
  readonly name: FunctionName;
  readonly spec: FunctionSpec;
  readonly function: lambda.Function;

  constructor(scope: Construct, name: FunctionName, props: Props) {
    super(scope, pascalCase(name));
    const { spec, resources, environment, logRetention } = props;
    this.name = name;
    this.spec = spec;
    const role = createRole(this, spec.permissions, resources);
    const logGroup = new LogGroup(this, 'Logs', { retention: logRetention, removalPolicy: KEPT });
    logGroup.grantWrite(role);
    const network = networkOf(props);
    if (network) allowNetworkInterfaces(role);

    this.function = new lambda.Function(this, 'Function', {
      description: `Dues ${name}`,
      runtime: lambda.Runtime.NODEJS_24_X,
      architecture: lambda.Architecture.ARM_64,
      code: lambda.Code.fromAsset(join(bundlesDirectory(Stage.of(this)?.outdir ?? 'cdk.out'), name)),
      handler: 'index.handler',
      memorySize: spec.memoryMb,
      reservedConcurrentExecutions: spec.reserved,
      timeout: Duration.seconds(spec.timeoutSeconds),
      recursiveLoop: feedsItself(spec) ? lambda.RecursiveLoop.ALLOW : lambda.RecursiveLoop.TERMINATE,
      environment,
      role,
      logGroup,
      ...network,
    });
    Validations.of(this.function).acknowledge({
      id: 'AwsSolutions-L1',
      reason: 'Node 24 is a long-term release, which Lambda supports until April 2028.',
    });
    this.#connect(spec.trigger, resources);
    // After 14 idle days Lambda takes a function out of its network, and its next call fails.
    if (network && !this.node.tryFindChild('Schedule'))
      this.#schedule('rate(1 day)', { retrySeconds: 3_600, input: KEEP_ACTIVE });
  }

  #connect(trigger: Trigger, { lanes }: Resources): void {
    switch (trigger.type) {
      case 'http':
      case 'kafka':
        return;
      case 'queue': {
        const { lane, batchSize, batchWindowSeconds, maxConcurrency } = trigger;
        const maxBatchingWindow = batchWindowSeconds === undefined ? undefined : Duration.seconds(batchWindowSeconds);
        const options = { batchSize, maxBatchingWindow, maxConcurrency, reportBatchItemFailures: true };
        return this.function.addEventSource(new SqsEventSource(lanes[lane].queue, options));
      }
      case 'everyMinute':
        // The next minute's run is the retry.
        this.function.configureAsyncInvoke({ retryAttempts: 0, maxEventAge: Duration.minutes(1) });
        return this.#schedule('rate(1 minute)', { retrySeconds: 60 });
      case 'daily':
        return this.#schedule(`cron(0 ${trigger.hour} * * ? *)`, { retrySeconds: 6 * 3_600, zone: trigger.timeZone });
    }
  }

  /** Not CDK's `Schedule`, whose role may also invoke every version and alias. */
  #schedule(
    scheduleExpression: string,
    { retrySeconds, zone, input = {} }: { retrySeconds: number; zone?: string; input?: object },
  ): void {
    const conditions = { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } };
    const role = new Role(this, 'ScheduleRole', {
      assumedBy: new ServicePrincipal('scheduler.amazonaws.com', { conditions }),
    });
    const arn = this.function.functionArn;
    role.addToPolicy(new PolicyStatement({ actions: ['lambda:InvokeFunction'], resources: [arn] }));
    new CfnSchedule(this, 'Schedule', {
      scheduleExpression,
      scheduleExpressionTimezone: zone,
      flexibleTimeWindow: { mode: 'OFF' },
      target: {
        arn,
        roleArn: role.roleArn,
        input: JSON.stringify(input),
        retryPolicy: { maximumEventAgeInSeconds: retrySeconds, maximumRetryAttempts: 185 },
      },
    });
  }
}
