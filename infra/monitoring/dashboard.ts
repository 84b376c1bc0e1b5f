import { AlarmStatusWidget, Dashboard, GraphWidget, type IAlarm, type IMetric } from 'aws-cdk-lib/aws-cloudwatch';
import type { Construct } from 'constructs';
import type { Metric } from '#lib/base/core/metrics.js';
import { ownMetric, type Watched } from './watched.js';

const graph = (title: string, left: IMetric[]): GraphWidget =>
  new GraphWidget({ title, left, width: 8, leftYAxis: { min: 0, showUnits: false } });

export function createDashboard(scope: Construct, watched: Watched, alarms: IAlarm[]): Dashboard {
  const { api, table, lanes, functions } = watched;
  const own = (...names: Metric[]): IMetric[] => names.map((name) => ownMetric(watched, name));
  const byFunction = (metric: string, statistic: string): IMetric[] =>
    functions.map((entry) => entry.function.metric(metric, { statistic, label: entry.name }));
  const requests = [
    api.metricCount({ label: 'All', statistic: 'Sum' }),
    api.metricClientError({ label: '4xx' }),
    api.metricServerError({ label: '5xx' }),
  ];
  const latency = ['p50', 'p99'].map((statistic) => api.metricLatency({ statistic, label: statistic }));
  const used = functions.flatMap(({ spec: { trigger } }) => (trigger.type === 'queue' ? trigger.lane : []));
  const waiting = used.map((label) => lanes[label].queue.metricApproximateNumberOfMessagesVisible({ label }));
  const dead = used.map((label) => lanes[label].deadLetters.metricApproximateNumberOfMessagesVisible({ label }));
  const capacity = [table.metricConsumedReadCapacityUnits(), table.metricConsumedWriteCapacityUnits()];
  return new Dashboard(scope, 'Dashboard', {
    widgets: [
      [new AlarmStatusWidget({ title: 'Alarms', alarms, width: 24, height: 5 })],
      [
        graph('Money at risk', own('AckNearDeadline', 'OldUnknownPayments', 'ReviewItemsOpened')),
        graph('Calls to the outside', own('GatewayErrors', 'BadCredentials', 'FollowerFailures', 'MailFailures')),
        graph('Reconciliation', own('ReconciliationStarted', 'ReconciliationUnfinished')),
      ],
      [graph('Requests', requests), graph('Latency, ms', latency), graph('Table, units used', capacity)],
      [
        graph('Most overdue work, seconds', [ownMetric(watched, 'SweepLagSeconds', { statistic: 'Maximum' })]),
        graph('Messages waiting', waiting),
        graph('Dead letters', dead),
      ],
      [
        graph('Function errors', byFunction('Errors', 'Sum')),
        graph('Function throttles', byFunction('Throttles', 'Sum')),
        graph('Invocations', byFunction('Invocations', 'Sum')),
      ],
    ],
  });
}
