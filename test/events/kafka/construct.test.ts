import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { App, Stack } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { Vpc } from 'aws-cdk-lib/aws-ec2';
import { Secret } from 'aws-cdk-lib/aws-secretsmanager';
import { describe, expect, it, onTestFinished } from 'vitest';
import { Dues } from '#infra/index.js';
import { readConfig } from '#lib/base/core/config.js';
import { resolve, useTemplate } from '#test/infra/template.js';
import { keepFunctionBundles } from '#test/support/function-bundles.js';

const SECRET_ARN = 'arn:aws:secretsmanager:us-east-1:000000000000:secret:brokers-AbCdEf';
const CLUSTER = 'arn:aws:kafka:ca-central-1:111122223333:cluster/main/abc-1';

function synth(kafkaOf) {
  keepFunctionBundles();
  const stack = new Stack(new App(), 'Test');
  new Dues(stack, 'Dues', { kafka: kafkaOf(stack) });
  return Object.entries(Template.fromStack(stack).toJSON().Resources);
}

const idsWith = (resources, type, text) =>
  resources
    .filter(([, { Type, Properties }]) => Type === type && JSON.stringify(Properties).includes(text))
    .map(([id]) => id);

describe('the kafka prop', () => {
  it('deploys nothing when it is not set', () => {
    expect(synth(() => undefined).filter(([id]) => /kafka/i.test(id))).toEqual([]);
  });

  it("adds a queue and one function, the only one with the secret and the brokers' network", () => {
    const resources = synth((stack) => ({
      brokers: ['a.example:9096', 'b.example:9096'],
      topic: 'dues',
      partitionBy: 'merchant',
      secret: Secret.fromSecretCompleteArn(stack, 'Secret', SECRET_ARN),
      network: { vpc: new Vpc(stack, 'Vpc') },
    }));
    const copier = [expect.stringContaining('KafkaCopier')];
    expect(idsWith(resources, 'AWS::IAM::Policy', SECRET_ARN)).toEqual(copier);
    expect(idsWith(resources, 'AWS::Lambda::Function', 'VpcConfig')).toEqual(copier);
    expect(idsWith(resources, 'AWS::Lambda::EventSourceMapping', 'KafkaQueue')).toEqual(copier);
    const [, publisher] = resources.find(([id, { Type }]) => Type === 'AWS::Lambda::Function' && /Publisher/.test(id));
    expect(
      readConfig({
        ...publisher.Properties.Environment.Variables,
        PUBLIC_URL: 'https://dues.example',
        TABLE_NAME: 'dues',
      }).kafka,
    ).toEqual({
      brokers: ['a.example:9096', 'b.example:9096'],
      topic: 'dues',
      partitionBy: 'merchant',
      tls: true,
    });
  });

  it.each([
    [{ brokers: ['a.example'] }, 'kafka.brokers.0 is wrong'],
    [{ inbound: { topic: 'dues' } }, 'would read its own events back'],
    [{ topicsByType: { 'payment.*': 'in' }, inbound: { topic: 'in' } }, 'would read its own events back'],
    [{ topicsByType: { payment: 'payments' } }, 'kafka.topicsByType is wrong'],
    [{ inbound: { topic: 'in' } }, 'only with a login'],
    [{ iam: { clusterArn: CLUSTER }, tls: false }, 'needs TLS'],
    [{ iam: { clusterArn: SECRET_ARN } }, 'ARN of an MSK cluster'],
  ])('is refused at synth with %o', (change, cause) => {
    expect(() => synth(() => ({ brokers: ['a.example:9092'], topic: 'dues', ...change }))).toThrow(cause);
  });

  it("gives Lambda's event source its own login, and the copier's network", () => {
    const resources = synth((stack) => ({
      brokers: ['a.example:9096'],
      topic: 'dues',
      network: { vpc: new Vpc(stack, 'Vpc') },
      inbound: {
        topic: 'in',
        login: { mechanism: 'scram-sha-512', secret: Secret.fromSecretCompleteArn(stack, 'Secret', SECRET_ARN) },
      },
    }));
    const [, { Properties: source }] = resources.find(([, { Properties }]) => Properties?.Topics);
    expect(source.SelfManagedEventSource.Endpoints.KafkaBootstrapServers).toEqual(['a.example:9096']);
    const types = source.SourceAccessConfigurations.map(({ Type }) => Type);
    expect(types).toEqual(['SASL_SCRAM_512_AUTH', 'VPC_SUBNET', 'VPC_SUBNET', 'VPC_SECURITY_GROUP']);
    expect(idsWith(resources, 'AWS::IAM::Policy', SECRET_ARN)).toEqual([expect.stringContaining('KafkaReader')]);
  });
});

describe('the ready-made app, on MSK', () => {
  const template = useTemplate({
    kafkaBrokers: 'b-1.example:9098',
    kafkaTopic: 'dues',
    kafkaTopicsByType: 'payment.*=payments, plan.*=plans',
    kafkaCompression: 'snappy',
    kafkaIamClusterArn: CLUSTER,
    kafkaVpcId: 'vpc-0123456789abcdef0',
    kafkaSubnetIds: 'subnet-0123456789abcdef0',
    kafkaSecurityGroupIds: 'sg-0123456789abcdef0',
    kafkaInboundTopic: 'in',
    kafkaInboundConsumerGroupId: 'dues-in',
  });
  const allowed = (name, action) =>
    template
      .all('IAM::Policy')
      .filter(({ Roles }) => resolve(Roles[0]) === resolve(template.function(name).Role))
      .flatMap(({ PolicyDocument }) => PolicyDocument.Statement)
      .flatMap(({ Action, Resource }) => ([Action].flat().includes(`kafka-cluster:${action}`) ? Resource : []))
      .sort();
  const at = (type, name) => `arn:aws:kafka:ca-central-1:111122223333:${type}/main/abc-1/${name}`;

  it('lets the copier write only its topics, and Lambda read only the inbound one', () => {
    expect(allowed('kafka-copier', 'WriteData')).toEqual(['dues', 'payments', 'plans'].map((t) => at('topic', t)));
    expect(allowed('kafka-reader', 'ReadData')).toEqual([at('topic', 'in')]);
    expect(allowed('kafka-reader', 'AlterGroup')).toEqual([at('group', 'dues-in')]);
    expect([...allowed('kafka-copier', 'ReadData'), ...allowed('kafka-reader', 'WriteData')]).toEqual([]);
    expect(template.all('Lambda::EventSourceMapping').find(({ Topics }) => Topics)).toMatchObject({
      EventSourceArn: CLUSTER,
      Topics: ['in'],
      StartingPosition: 'TRIM_HORIZON',
      AmazonManagedKafkaEventSourceConfig: { ConsumerGroupId: 'dues-in' },
      DestinationConfig: { OnFailure: expect.anything() },
    });
    const alarms = template.all('CloudWatch::Alarm').map(({ MetricName }) => MetricName);
    expect(alarms).toContain('KafkaMessagesSetAside');
  });

  it('puts the copier in the network, with settings that it reads', () => {
    const { VpcConfig, Environment } = template.function('kafka-copier');
    expect(VpcConfig).toEqual({ SubnetIds: ['subnet-0123456789abcdef0'], SecurityGroupIds: ['sg-0123456789abcdef0'] });
    expect(
      readConfig({ ...Environment.Variables, PUBLIC_URL: 'https://dues.example', TABLE_NAME: 'dues' }).kafka,
    ).toMatchObject({
      topicsByType: { 'payment.*': 'payments', 'plan.*': 'plans' },
      compression: 'snappy',
      iamRegion: 'ca-central-1',
      inbound: { topic: 'in', consumerGroupId: 'dues-in' },
    });
  });

  it("bundles the client's WebAssembly and the signer, so that they run with no packages beside them", () => {
    const directory = mkdtempSync(join(tmpdir(), 'dues-'));
    onTestFinished(() => rmSync(directory, { recursive: true }));
    cpSync(template.codeOf(template.function('kafka-copier')), directory, { recursive: true });
    const script = `
      const { readdirSync } = await import('node:fs');
      const modules = await Promise.all(readdirSync('.').map((file) => import('./' + file)));
      const signer = modules.find((one) => one.default?.generateAuthToken).default;
      const { token } = await signer.generateAuthToken({ region: 'ca-central-1' });
      console.log(modules.some((one) => one.kafkaProducer), Buffer.from(token, 'base64url').toString());`;
    const env = { AWS_ACCESS_KEY_ID: 'dummy', AWS_SECRET_ACCESS_KEY: 'dummy', AWS_EC2_METADATA_DISABLED: 'true' };
    const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: directory, env });
    expect(output.toString()).toMatch(/^true .*X-Amz-Signature=/);
  });
});
