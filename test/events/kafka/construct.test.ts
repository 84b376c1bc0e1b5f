import { App, Stack } from 'aws-cdk-lib';
import { Template } from 'aws-cdk-lib/assertions';
import { Vpc } from 'aws-cdk-lib/aws-ec2';
import { Secret } from 'aws-cdk-lib/aws-secretsmanager';
import { describe, expect, it } from 'vitest';
import { Dues } from '#infra/index.js';
import { readConfig } from '#lib/base/core/config.js';
import { keepFunctionBundles } from '#test/support/function-bundles.js';

const SECRET_ARN = 'arn:aws:secretsmanager:us-east-1:000000000000:secret:brokers-AbCdEf';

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
      readConfig({ ...publisher.Properties.Environment.Variables, PUBLIC_URL: 'https://dues.example' }).kafka,
    ).toEqual({
      brokers: ['a.example:9096', 'b.example:9096'],
      topic: 'dues',
      partitionBy: 'merchant',
      tls: true,
    });
  });

  it('is refused at synth when a broker has no port', () => {
    expect(() => synth(() => ({ brokers: ['a.example'], topic: 'dues' }))).toThrow('kafka.brokers.0 is wrong');
  });
});
