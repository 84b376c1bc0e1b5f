import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CfnResource } from 'aws-cdk-lib';
import { Queue } from 'aws-cdk-lib/aws-sqs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { deployedSpecs } from '#infra/functions.js';
import { createApp } from '#infra/stack.js';
import { readConfig } from '#lib/base/core/config.js';
import { LANES } from '#lib/base/records/lanes.js';
import { queueUrlVariable } from '#lib/base/records/queues.js';
import { resolve, useTemplate } from './template.js';

const plain = useTemplate();
const full = useTemplate({
  stackName: 'DuesLive',
  gateway: 'live',
  domainName: 'pay.example.com',
  certificateArn: 'arn:aws:acm:ca-central-1:111122223333:certificate/0b0e7a0c-0000-4000-8000-000000000000',
  hostedZoneId: 'Z0000000000000',
  allowedOrigins: 'https://app.example.com, https://www.example.com',
  mailSender: 'payments@example.com',
  kafkaBrokers: 'kafka.example.com:9098',
  kafkaTopic: 'dues',
  kafkaInboundTopic: 'platform',
  kafkaIamClusterArn: 'arn:aws:kafka:ca-central-1:111122223333:cluster/main/abc-1',
  alarmTopicArn: 'arn:aws:sns:ca-central-1:111122223333:on-call',
  operationsUrl: 'https://wiki.example.com/dues',
  eventRetentionDays: '90',
  logRetentionDays: '30',
  rateLimit: '50',
  fixedEgress: 'true',
  existingTableName: 'dues-restored',
  existingEncryptionKeyArn: 'arn:aws:kms:ca-central-1:111122223333:key/0b0e7a0c-0000-4000-8000-000000000000',
});

const functionSpecs = deployedSpecs(false);

const variablesOf = (template, name = 'api') => template.function(name).Environment.Variables;

function configOf(template) {
  const lookUp = (id, attribute) => (attribute === 'ApiEndpoint' ? 'https://api.example.com' : id);
  const entries = Object.entries(variablesOf(template)).map(([name, value]) => [name, resolve(value, lookUp)]);
  return readConfig(Object.fromEntries(entries));
}

describe('with no settings', () => {
  it('uses the test gateway, mails no one and has no network', () => {
    expect(configOf(plain)).toMatchObject({
      live: false,
      sportspayUrls: ['https://testgate.interpaypos.com/api'],
      allowLoopback: false,
      mailSender: undefined,
    });
    expect(JSON.stringify(plain.json)).not.toMatch(/ses:SendEmail|AWS::EC2::/);
  });

  it('keeps the table and its key when the stack is deleted', () => {
    expect(plain.all('DynamoDB::Table')).toMatchObject([
      {
        DeletionPolicy: 'Retain',
        DeletionProtectionEnabled: true,
        PointInTimeRecoverySpecification: { PointInTimeRecoveryEnabled: true },
      },
    ]);
    expect(plain.all('KMS::Key')).toMatchObject([{ DeletionPolicy: 'RetainExceptOnCreate' }]);
  });

  it('keeps the logical ids of what holds data, since a new id means an empty replacement', () => {
    const types = ['DynamoDB::Table', 'KMS::Key', 'SecretsManager::Secret', 'ApiGatewayV2::Api'];
    expect(types.map((type) => plain.all(type)[0].id)).toEqual([
      'DuesTableC2069252',
      'DuesKey161CA9D5',
      'DuesRootKeyE6F1493B',
      'DuesHttpApiD12C5E57',
    ]);
  });

  it.each(LANES)('gives the %s queue one function, partial failures, a dead-letter queue and its alarm', (lane) => {
    const queueId = resolve(variablesOf(plain)[queueUrlVariable(lane)]);
    const mappings = plain.all('Lambda::EventSourceMapping').filter((m) => resolve(m.EventSourceArn) === queueId);
    expect(mappings).toMatchObject([{ FunctionResponseTypes: ['ReportBatchItemFailures'] }]);
    const { VisibilityTimeout, RedrivePolicy } = plain.get(queueId);
    expect(VisibilityTimeout).toBeGreaterThanOrEqual(6 * plain.get(resolve(mappings[0].FunctionName)).Timeout);
    const deadLetters = resolve(RedrivePolicy.deadLetterTargetArn);
    expect(JSON.stringify(plain.all('CloudWatch::Alarm'))).toContain(deadLetters);
    expect(Object.values(plain.json.Outputs).map(({ Value }) => resolve(Value))).toContain(deadLetters);
  });

  it('holds no message for a batch, and caps every queue but that of the captures', () => {
    const mappings = plain.all('Lambda::EventSourceMapping');
    expect(mappings.filter((mapping) => 'MaximumBatchingWindowInSeconds' in mapping)).toEqual([]);
    const uncapped = mappings
      .filter(({ ScalingConfig }) => !ScalingConfig)
      .map(({ FunctionName }) => resolve(FunctionName));
    expect(uncapped).toEqual([plain.function('acknowledger').id]);
  });

  it('lets a chain pass 16 hops only where a function wakes itself', () => {
    const loops = ['acknowledger', 'reconciler', 'notification-consumer'].map((n) => plain.function(n).RecursiveLoop);
    expect(loops).toEqual(['Allow', 'Allow', 'Terminate']);
  });

  it('schedules each function that has neither a route nor a queue', () => {
    const scheduled = functionSpecs.filter(([, { trigger }]) => !['http', 'queue'].includes(trigger.type));
    const schedules = plain.all('Scheduler::Schedule');
    expect(schedules.map(({ Target }) => resolve(Target.Arn))).toEqual(scheduled.map(([n]) => plain.function(n).id));
    expect(schedules.map(({ ScheduleExpression }) => ScheduleExpression)).toContain('rate(1 minute)');
  });

  it('lets API Gateway invoke the default route, whose source ARN has no method', () => {
    const permissions = plain.all('Lambda::Permission');
    const forPages = permissions.filter(({ FunctionName }) => resolve(FunctionName) === plain.function('pages').id);
    expect(forPages.map(({ SourceArn }) => resolve(SourceArn).replace(/^[^/]+/, ''))).toEqual(['/*/*']);
  });

  it('logs no path, query or header, and lets every log expire', () => {
    const [{ AccessLogSettings }] = plain.all('ApiGatewayV2::Stage');
    expect(AccessLogSettings.Format).toContain('$context.routeKey');
    expect(AccessLogSettings.Format).not.toMatch(/path|query|header/i);
    const retentions = plain.all('Logs::LogGroup').map(({ RetentionInDays }) => RetentionInDays);
    expect(retentions).toEqual(Array(functionSpecs.length + 1).fill(90));
  });

  it('costs what the manual says when idle, at list prices with no free allowance', () => {
    const count = (type) => plain.all(type).length;
    const alarmMetrics = plain.all('CloudWatch::Alarm').flatMap((a) => a.Metrics?.filter((m) => m.MetricStat) ?? a);
    // Five pollers a queue, each asking every 20 seconds.
    const pollsInMillions = (count('Lambda::EventSourceMapping') * 5 * 3 * 60 * 730) / 1e6;
    const sweepAndItsMetric = 0.5;
    const dollars =
      3 * count('CloudWatch::Dashboard') +
      0.1 * alarmMetrics.length +
      0.4 * pollsInMillions +
      count('KMS::Key') +
      0.4 * count('SecretsManager::Secret') +
      sweepAndItsMetric;
    const stated = /\*\*Total\*\*[ |]+\*\*([\d.]+)\*\*/.exec(
      readFileSync('docs/developing/performance.md', 'utf8'),
    )?.[1];
    expect(dollars.toFixed(2)).toBe(stated);
    expect(dollars).toBeLessThan(10.75);
  });
});

describe('alarms', () => {
  it('each link a section of the operations page, and tell the topic', () => {
    const headings = readFileSync('docs/running/operations.md', 'utf8').match(/(?<=^#+ ).*/gm);
    const anchors = headings.map((heading) => heading.toLowerCase().replaceAll(' ', '-'));
    for (const { AlarmDescription, AlarmActions } of full.all('CloudWatch::Alarm')) {
      expect(anchors).toContain(AlarmDescription.split('\n\nSteps: https://wiki.example.com/dues#')[1]);
      expect(AlarmActions).toEqual(['arn:aws:sns:ca-central-1:111122223333:on-call']);
    }
  });

  it('cover every section of the operations page, state their impact, and are all on the dashboard', () => {
    const page = readFileSync('docs/running/operations.md', 'utf8');
    const sections = page
      .split('\n## Alarms\n')[1]
      .split('\n## ')[0]
      .match(/(?<=^### ).*/gm);
    const alarms = full.all('CloudWatch::Alarm');
    const [impacts, anchors] = [0, 1].map((at) =>
      alarms.map((one) => one.AlarmDescription.split(/\n\nSteps: .*#/)[at]),
    );
    expect(new Set(anchors)).toEqual(new Set(sections.map((title) => title.toLowerCase().replaceAll(' ', '-'))));
    expect(impacts.filter((impact) => !/^[A-Z].{20,}\.$/.test(impact))).toEqual([]);
    const { widgets } = JSON.parse(resolve(full.all('CloudWatch::Dashboard')[0].DashboardBody));
    expect(widgets[0].properties.alarms.sort()).toEqual(alarms.map(({ id }) => id).sort());
  });

  it('watch every metric that the code can send, under the name that this deployment sends it with', () => {
    const names = readFileSync('lib/base/core/metrics.ts', 'utf8').match(/(?<=\| ')\w+/g);
    const own = full.all('CloudWatch::Alarm').filter(({ Namespace }) => Namespace === 'Dues');
    expect(new Set(own.map(({ MetricName }) => MetricName))).toEqual(new Set(names));
    const dimensions = [{ Name: 'service', Value: variablesOf(full).POWERTOOLS_SERVICE_NAME }];
    for (const { Dimensions } of own) expect(Dimensions).toEqual(dimensions);
  });

  it('take silence for trouble only from the sweep and the reconciliation', () => {
    const onSilence = plain.all('CloudWatch::Alarm').filter(({ TreatMissingData }) => TreatMissingData === 'breaching');
    expect(onSilence.map(({ MetricName }) => MetricName)).toEqual(['ReconciliationStarted', 'SweepLagSeconds']);
  });
});

describe('with every setting', () => {
  it('passes them to the functions, the stage and the logs', () => {
    expect(configOf(full)).toMatchObject({
      live: true,
      publicUrl: 'https://pay.example.com',
      sportspayUrls: ['https://svra.interpaypos.com:1443/', 'https://svrb.interpaypos.com:1443/'],
      allowedOrigins: ['https://app.example.com', 'https://www.example.com'],
      mailSender: 'payments@example.com',
      eventRetentionDays: 90,
    });
    expect(full.all('Route53::RecordSet')).toMatchObject([{ Name: 'pay.example.com.', Type: 'A' }]);
    expect(full.all('ApiGatewayV2::Stage')[0].DefaultRouteSettings.ThrottlingRateLimit).toBe(50);
    expect(full.all('Logs::LogGroup')[0].RetentionInDays).toBe(30);
  });

  it("brings SES's bounces and complaints to the mail queue, and watches the account's reputation", () => {
    const [{ ConfigurationSetName, EventDestination }] = full.all('SES::ConfigurationSetEventDestination');
    expect(variablesOf(full).MAIL_CONFIGURATION_SET).toEqual(ConfigurationSetName);
    expect(EventDestination.MatchingEventTypes).toEqual(['bounce', 'complaint', 'reject']);
    const [{ TopicArn, Endpoint, RawMessageDelivery }] = full.all('SNS::Subscription');
    expect([TopicArn, RawMessageDelivery]).toEqual([EventDestination.SnsDestination.TopicARN, true]);
    expect(resolve(Endpoint)).toBe(resolve(variablesOf(full).QUEUE_URL_MAIL));
    expect(JSON.stringify(full.all('SNS::TopicPolicy'))).toContain('ses.amazonaws.com');
    const watched = full.all('CloudWatch::Alarm').filter(({ Namespace }) => Namespace === 'AWS/SES');
    expect(watched.map(({ MetricName }) => MetricName)).toEqual(['Reputation.BounceRate', 'Reputation.ComplaintRate']);
  });

  it('runs on a restored table and its key', () => {
    expect([...full.all('DynamoDB::Table'), ...full.all('KMS::Key')]).toEqual([]);
    expect(variablesOf(full)).toMatchObject({
      TABLE_NAME: 'dues-restored',
      KMS_KEY_ID: expect.stringMatching(/^arn:/),
    });
  });

  it('calls the gateways from one address, which it keeps', () => {
    const [address, ...others] = full.all('EC2::EIP');
    expect([address.DeletionPolicy, others]).toEqual(['RetainExceptOnCreate', []]);
    expect(full.all('EC2::NatGateway').map(({ AllocationId }) => resolve(AllocationId))).toEqual([address.id]);
    expect(resolve(full.json.Outputs.EgressAddress.Value)).toBe(address.id);
    const inNetwork = ['api', 'pages', 'acknowledger', 'sweeper'].map((name) => 'VpcConfig' in full.function(name));
    expect(inNetwork).toEqual([true, true, true, false]);
  });

  it('shares no name with another deployment', () => {
    const namesIn = (template) => [
      variablesOf(template).POWERTOOLS_SERVICE_NAME,
      ...template.all('Events::EventBus').map(({ Name }) => Name),
      ...template.all('CloudWatch::Alarm').map(({ AlarmName }) => AlarmName),
    ];
    expect(namesIn(full).filter((name) => namesIn(plain).includes(name))).toEqual([]);
  });
});

describe('synth refuses', () => {
  function appWith(context) {
    const outdir = mkdtempSync(join(tmpdir(), 'dues-synth-'));
    onTestFinished(() => rmSync(outdir, { recursive: true }));
    return createApp({ outdir, context });
  }

  it.each([
    [{ gatway: 'live' }, 'gatway'],
    [{ gateway: 'production' }, 'gateway'],
    [{ domainName: 'pay.example.com' }, 'domainName needs certificateArn'],
    [{ allowedOrigins: 'https://app.example.com/' }, 'no path or slash'],
    [{ mailSender: 'Dues <a@example.com>' }, 'bare email address'],
    [{ eventRetentionDays: '0' }, 'eventRetentionDays must be a whole number'],
    [{ logRetentionDays: '31' }, 'logRetentionDays'],
    [{ fixedEgress: 'maybe' }, 'fixedEgress'],
  ])('the context %j, and names the cause', (context, cause) => {
    expect(() => appWith(context)).toThrow(cause);
  });

  it('an invalid template and a cdk-nag finding', () => {
    const app = appWith({});
    const stack = app.node.findChild('Dues');
    new CfnResource(stack, 'Invalid', { type: 'AWS::SNS::Topic', properties: { Colour: 'red' } });
    new Queue(stack, 'Careless');
    expect(() => app.synth()).toThrow(/AwsSolutions-SQS3.*'Colour' was unexpected/s);
  });
});
