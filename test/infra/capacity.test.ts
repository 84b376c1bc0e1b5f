import { expect, it } from 'vitest';
import { checkProps } from '#infra/props.js';
import { lambdaWith } from '#lib/base/aws/invocation.js';
import { sweep } from '#lib/base/records/sweep.js';
import { resolve, useTemplate } from './template.js';

const template = useTemplate({
  reservedForPages: '40',
  reservedForAcks: '10',
  reservedForSweep: '2',
  memoryCeilingMb: '512',
  publisherWindowSeconds: '2',
  fixedEgress: 'true',
  firstDeployment: 'true',
});
const mappingOf = (name) =>
  template.all('Lambda::EventSourceMapping').find((m) => resolve(m.FunctionName) === template.function(name).id);

it('reserves concurrency, and hands no queue function more than it may run', () => {
  const reserved = ['pages', 'acknowledger', 'sweeper', 'api'].map(
    (n) => template.function(n).ReservedConcurrentExecutions,
  );
  expect(reserved).toEqual([40, 10, 2, undefined]);
  expect(['acknowledger', 'charger'].map((n) => mappingOf(n).ScalingConfig.MaximumConcurrency)).toEqual([10, 50]);
  expect(() => checkProps({ capacity: { reservedForAcks: 1 } })).toThrow(
    'reservedForAcks must be a whole number from 2',
  );
});

it('keeps under the memory ceiling, and gathers events when asked to', () => {
  expect(new Set(template.all('Lambda::Function').map(({ MemorySize }) => MemorySize))).toEqual(new Set([512]));
  expect(mappingOf('publisher')).toMatchObject({ BatchSize: 200, MaximumBatchingWindowInSeconds: 2 });
});

it('calls each function in a network daily, which does nothing but keep it active', async () => {
  const inNetwork = template.all('Lambda::Function').filter(({ VpcConfig }) => VpcConfig);
  const calls = template
    .all('Scheduler::Schedule')
    .filter(({ ScheduleExpression }) => ScheduleExpression === 'rate(1 day)');
  expect(calls.map(({ Target }) => resolve(Target.Arn))).toEqual(inNetwork.map(({ id }) => id));
  const handler = lambdaWith(
    () => ({}),
    () => Promise.reject(new Error('It ran')),
  );
  await expect(
    handler(JSON.parse(calls[0].Target.Input), { getRemainingTimeInMillis: () => 1 }),
  ).resolves.toBeUndefined();
});

it('leaves nothing behind when a first deployment fails', () => {
  const kept = Object.values(template.json.Resources).filter(({ DeletionPolicy }) => DeletionPolicy === 'Retain');
  expect(kept).toEqual([]);
  expect(template.all('DynamoDB::Table')).toMatchObject([
    { DeletionPolicy: 'RetainExceptOnCreate', DeletionProtectionEnabled: false },
  ]);
});

it('does not take waiting reconciliations for a late sweep', async () => {
  const items = [
    { pk: 'a', lane: 'reconciliation', wakeAt: 0 },
    { pk: 'b', lane: 'work', wakeAt: 3_590_000 },
  ];
  const metrics = [];
  await sweep({
    now: () => 3_600_000,
    deadline: Infinity,
    config: { tableName: 'dues' },
    table: { query: async () => ({ items }), get: async () => undefined },
    queues: { send: async () => undefined },
    metric: (...metric) => metrics.push(metric),
  });
  expect(metrics).toEqual([['SweepLagSeconds', 10]]);
});
