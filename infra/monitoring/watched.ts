import { Duration } from 'aws-cdk-lib';
import type { HttpApi } from 'aws-cdk-lib/aws-apigatewayv2';
import { Metric, type MetricOptions } from 'aws-cdk-lib/aws-cloudwatch';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { METRICS_NAMESPACE, type Metric as MetricName } from '#lib/base/core/metrics.js';
import type { Lane } from '#lib/base/records/lanes.js';
import type { DuesFunction } from '../lambda.js';
import type { LaneQueues } from '../queues.js';

export interface Watched {
  /** The deployment's name, which its functions send as the `service` dimension. */
  name: string;
  api: HttpApi;
  table: ITable;
  lanes: Record<Lane, LaneQueues>;
  functions: DuesFunction[];
  sendsMail: boolean;
  /** With an inbound topic: where Lambda reports the messages that it could not hand over. */
  kafkaRejects: IQueue | undefined;
}

export const EACH_MINUTE = { period: Duration.minutes(1) };

/** One of the metrics that the functions send. By default, its sum over five minutes. */
export function ownMetric({ name }: Watched, metricName: MetricName, options: MetricOptions = {}): Metric {
  return new Metric({
    namespace: METRICS_NAMESPACE,
    metricName,
    dimensionsMap: { service: name },
    statistic: 'Sum',
    ...options,
  });
}
