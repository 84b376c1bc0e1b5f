// The fixture is the part of the first release's template that holds data or has an address. It is never rewritten.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { useTemplate } from './template.js';

const released = JSON.parse(readFileSync(new URL('fixtures/released-stack.json', import.meta.url), 'utf8'));
const template = useTemplate();

/** For each type, the properties whose change makes CloudFormation replace the resource, or lose what it holds. */
const FIXED = {
  'AWS::DynamoDB::Table': ['TableName', 'KeySchema', 'LocalSecondaryIndexes', 'ImportSourceSpecification'],
  'AWS::KMS::Key': ['KeySpec', 'KeyUsage', 'MultiRegion', 'Origin'],
  'AWS::SecretsManager::Secret': ['Name', 'GenerateSecretString', 'SecretString'],
  'AWS::Events::EventBus': ['Name', 'EventSourceName'],
  'AWS::SQS::Queue': ['QueueName', 'FifoQueue'],
  'AWS::SNS::Topic': ['TopicName', 'FifoTopic'],
  'AWS::ApiGatewayV2::Api': ['ProtocolType', 'DisableExecuteApiEndpoint'],
  'AWS::ApiGatewayV2::Stage': ['ApiId', 'StageName'],
  'AWS::ApiGatewayV2::Route': ['ApiId', 'RouteKey'],
  'AWS::Logs::LogGroup': ['LogGroupName'],
  'AWS::Lambda::Function': ['FunctionName', 'PackageType', 'Description'],
};

const identityOf = (resource) =>
  resource && { type: resource.Type, fixed: FIXED[resource.Type].map((name) => resource.Properties?.[name]) };

describe('upgrading a stack of the first release', () => {
  it('replaces no table, key, queue, function or address', () => {
    const ids = Object.keys(released.Resources);
    const identities = ({ Resources }) => Object.fromEntries(ids.map((id) => [id, identityOf(Resources[id])]));
    expect(identities(template.json)).toEqual(identities(released));
  });

  it('keeps the value of every output, the URL among them', () => {
    const outputs = Object.entries(template.json.Outputs).map(([name, { Value }]) => [name, Value]);
    expect(Object.fromEntries(outputs)).toMatchObject(released.Outputs);
  });

  it('keeps every index as it is, and adds at most the one that a deployment can', () => {
    const [id, { Properties: before }] = Object.entries(released.Resources).find(([, { Type }]) => /Table$/.test(Type));
    const after = template.get(id);
    expect(after.AttributeDefinitions).toEqual(expect.arrayContaining(before.AttributeDefinitions));
    expect(after.GlobalSecondaryIndexes).toEqual(expect.arrayContaining(before.GlobalSecondaryIndexes));
    expect(after.GlobalSecondaryIndexes.length - before.GlobalSecondaryIndexes.length).toBeLessThanOrEqual(1);
  });
});
