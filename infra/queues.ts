import { Duration } from 'aws-cdk-lib';
import { type IQueue, Queue, QueueEncryption } from 'aws-cdk-lib/aws-sqs';
import type { Construct } from 'constructs';
import type { Lane } from '#lib/base/records/lanes.js';
import { type FunctionName, type FunctionSpec, RECEIVES_MAX, visibilitySeconds } from './functions.js';
import { pascalCase } from './names.js';

export interface LaneQueues {
  readonly queue: IQueue;
  readonly deadLetters: IQueue;
}

export function createQueues(scope: Construct, specs: [FunctionName, FunctionSpec][]): Record<Lane, LaneQueues> {
  const common = { encryption: QueueEncryption.SQS_MANAGED, enforceSSL: true };
  const lanes = specs.flatMap(([, spec]) => {
    if (spec.trigger.type !== 'queue') return [];
    const id = pascalCase(spec.trigger.lane);
    // A message keeps its age when it moves, so the dead-letter queue must keep it longer than its source does.
    const deadLetters = new Queue(scope, `${id}DeadLetters`, { ...common, retentionPeriod: Duration.days(14) });
    const queue = new Queue(scope, `${id}Queue`, {
      ...common,
      visibilityTimeout: Duration.seconds(visibilitySeconds(spec)),
      deadLetterQueue: { queue: deadLetters, maxReceiveCount: RECEIVES_MAX },
    });
    return [[spec.trigger.lane, { queue, deadLetters }]];
  });
  const byLane = Object.fromEntries(lanes) as Record<Lane, LaneQueues>;
  // Timers left from a time with Kafka go to the follower function, which stops them.
  return specs.some(([name]) => name === 'kafka-copier') ? byLane : { ...byLane, kafka: byLane.followers };
}
