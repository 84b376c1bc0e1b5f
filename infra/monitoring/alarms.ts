import { Duration } from 'aws-cdk-lib';
import { type IMetric, MathExpression, Metric } from 'aws-cdk-lib/aws-cloudwatch';
import { pascalCase } from '../names.js';
import { EACH_MINUTE, ownMetric, type Watched } from './watched.js';

export interface AlarmSpec {
  id: string;
  /** What has happened, and what users lose by it. */
  impact: string;
  /** The anchor of its steps in docs/running/operations.md. */
  steps: string;
  metric: IMetric;
  /** It fires at this value or above, 1 by default. `silence` fires when the metric stops coming. */
  when?: number | 'silence';
  /** For this many of the metric's periods in a row, 1 by default. */
  periods?: number;
}

export function alarmSpecs(watched: Watched): AlarmSpec[] {
  return [
    ...moneyAlarms(watched),
    ...gatewayAlarms(watched),
    ...mailAlarms(watched),
    ...machineryAlarms(watched),
    ...capacityAlarms(watched),
    ...functionAlarms(watched),
    ...recursionAlarms(watched),
    ...kafkaAlarms(watched),
  ];
}

function moneyAlarms(watched: Watched): AlarmSpec[] {
  return [
    {
      id: 'AckNearDeadline',
      impact: 'Approved payments are close to their 3-minute limit without being captured, and may be reversed.',
      steps: 'acknowledgements-near-the-deadline',
      metric: ownMetric(watched, 'AckNearDeadline', EACH_MINUTE),
    },
    {
      id: 'OldUnknownPayments',
      impact:
        'A payment has had no known outcome for a long time. Its payer may have been charged, and cannot pay again.',
      steps: 'old-unknown-payments',
      metric: ownMetric(watched, 'OldUnknownPayments'),
    },
    {
      id: 'ReconciliationNotStarted',
      impact: 'No reconciliation has started for 26 hours. An instalment whose notification was lost shows as unpaid.',
      steps: 'reconciliation-missed',
      metric: ownMetric(watched, 'ReconciliationStarted', { period: Duration.hours(1) }),
      when: 'silence',
      periods: 26,
    },
    {
      id: 'ReconciliationUnfinished',
      impact: "A reconciliation did not finish. Some plans and payments were not checked against the gateway's books.",
      steps: 'reconciliation-missed',
      metric: ownMetric(watched, 'ReconciliationUnfinished'),
    },
    {
      id: 'RestoreOnHold',
      impact:
        'The table was restored. Dues charges no instalment, refunds nothing and sends no mail until it is released.',
      steps: 'on-hold-after-a-restore',
      metric: ownMetric(watched, 'RestoreOnHold'),
    },
    {
      id: 'ReviewItemsOpened',
      impact: 'Dues could not settle something by itself. The books may be wrong until a person has looked.',
      steps: 'review-items',
      metric: ownMetric(watched, 'ReviewItemsOpened'),
    },
  ];
}

function gatewayAlarms(watched: Watched): AlarmSpec[] {
  return [
    {
      id: 'GatewayErrors',
      impact: 'A gateway keeps failing. Payers cannot pay, or wait to learn whether they did.',
      steps: 'gateway-errors',
      metric: ownMetric(watched, 'GatewayErrors'),
      when: 5,
    },
    {
      id: 'BadCredentials',
      impact: "A gateway refuses a merchant's credentials or this stack's address. That merchant can take no payments.",
      steps: 'bad-credentials',
      metric: ownMetric(watched, 'BadCredentials'),
    },
  ];
}

function mailAlarms(watched: Watched): AlarmSpec[] {
  const failures = {
    id: 'MailFailures',
    impact: 'A mail to a payer was given up, may not have left, or keeps being turned away.',
    steps: 'mail-failures',
    metric: ownMetric(watched, 'MailFailures'),
  };
  // A little under the rates at which SES puts an account under review, 5% and 0.1%.
  const reputation = Object.entries({ Bounce: 0.04, Complaint: 0.0008 }).map(([name, when]) => ({
    id: `Mail${name}Rate`,
    impact: `The account's ${name.toLowerCase()} rate is near SES's limit. SES may stop all of its mail.`,
    steps: 'mail-reputation',
    metric: new Metric({ namespace: 'AWS/SES', metricName: `Reputation.${name}Rate`, period: Duration.hours(1) }),
    when,
  }));
  return watched.sendsMail ? [failures, ...reputation] : [];
}

function machineryAlarms(watched: Watched): AlarmSpec[] {
  const lag = ownMetric(watched, 'SweepLagSeconds', { ...EACH_MINUTE, statistic: 'Maximum' });
  return [
    {
      id: 'SweepLag',
      impact: 'Work is over 5 minutes overdue. Look-ups, expiries, events and reminders are late.',
      steps: 'sweep-lag',
      metric: lag,
      when: 300,
      periods: 5,
    },
    {
      id: 'SweepNotRunning',
      impact: 'The sweep has not run for 5 minutes. No timer fires: nothing is looked up, retried or expired.',
      steps: 'sweep-not-running',
      metric: lag.with({ statistic: 'SampleCount' }),
      when: 'silence',
      periods: 5,
    },
    {
      id: 'FollowerFailures',
      impact: 'Events have not reached EventBridge, Kafka or the webhook sender for 15 minutes. The feed is complete.',
      steps: 'a-follower-of-the-log-fails',
      metric: ownMetric(watched, 'FollowerFailures'),
      periods: 3,
    },
    {
      id: 'ServerErrors',
      impact: 'A request broke inside Dues. The platform or a payer got a 500.',
      steps: 'server-errors',
      metric: ownMetric(watched, 'ServerErrors'),
    },
    {
      // API Gateway also sees what a function cannot report: its own time-out, crash or throttling.
      id: 'RequestsFailing',
      impact: 'Requests keep failing. The platform cannot start payments, or payers cannot come back from paying.',
      steps: 'server-errors',
      metric: watched.api.metricServerError({ statistic: 'Sum' }),
      when: 5,
    },
  ];
}

/** A throttled queue function only makes its work late, which the sweep's lag shows. These four cannot wait. */
const URGENT = ['api', 'pages', 'acknowledger', 'sweeper'];

function capacityAlarms({ functions, lanes }: Watched): AlarmSpec[] {
  const urgent = functions.filter(({ name }) => URGENT.includes(name));
  const usingMetrics = Object.fromEntries(urgent.map((entry) => [entry.name, entry.function.metricThrottles()]));
  return [
    {
      id: 'Throttles',
      impact: 'Lambda is turning calls away. Payers cannot pay or come back, and approved payments may be reversed.',
      steps: 'throttled-functions',
      metric: new MathExpression({ expression: `SUM([${URGENT.join(', ')}])`, usingMetrics, label: 'Throttles' }),
    },
    {
      id: 'AckQueueAge',
      impact: 'A capture has waited a minute for its function. After three its payment is reversed.',
      steps: 'acknowledgements-near-the-deadline',
      metric: lanes.acks.queue.metricApproximateAgeOfOldestMessage(EACH_MINUTE),
      when: 60,
    },
  ];
}

function functionAlarms({ functions, lanes }: Watched): AlarmSpec[] {
  return functions.flatMap(({ name, spec: { trigger, impact }, function: handler }): AlarmSpec[] => {
    if (trigger.type === 'http' || trigger.type === 'kafka') return [];
    if (trigger.type === 'queue') {
      return [
        {
          id: `${pascalCase(trigger.lane)}DeadLetters`,
          impact: `The ${name} function gave up on messages of the ${trigger.lane} queue. ${impact}`,
          steps: 'dead-letters',
          metric: lanes[trigger.lane].deadLetters.metricApproximateNumberOfMessagesVisible(EACH_MINUTE),
        },
      ];
    }
    return [
      {
        id: `${pascalCase(name)}Failing`,
        impact: `The scheduled ${name} function is failing. ${impact}`,
        steps: 'a-scheduled-function-fails',
        metric: handler.metricErrors(),
        when: trigger.type === 'everyMinute' ? 3 : 1,
      },
    ];
  });
}

function kafkaAlarms(watched: Watched): AlarmSpec[] {
  const reader = watched.functions.find(({ name }) => name === 'kafka-reader');
  if (reader === undefined || watched.kafkaRejects === undefined) return [];
  const steps = 'inbound-kafka-messages';
  return [
    {
      id: 'KafkaMessagesSetAside',
      impact: 'A message of the inbound Kafka topic was bad, too large or for no merchant. It is in no log.',
      steps,
      metric: ownMetric(watched, 'KafkaMessagesSetAside'),
    },
    {
      id: 'KafkaMessagesRejected',
      impact: 'Lambda could not hand some messages of the inbound Kafka topic to Dues. They are in no log.',
      steps,
      metric: watched.kafkaRejects.metricApproximateNumberOfMessagesVisible(EACH_MINUTE),
    },
    { id: 'KafkaReaderFailing', impact: reader.spec.impact, steps, metric: reader.function.metricErrors(), when: 3 },
  ];
}

/** Only here can a cut cost a payment. In any other queue it is a minute's delay, and shows as dead letters. */
function recursionAlarms({ functions }: Watched): AlarmSpec[] {
  return functions
    .filter(({ spec: { trigger } }) => trigger.type === 'queue' && trigger.lane === 'acks')
    .map((acknowledger) => ({
      id: 'RecursiveInvocationsDropped',
      impact: 'Lambda is cutting chains of work at 16 steps. Each waits for the sweep, so a capture may come too late.',
      steps: 'dropped-recursive-invocations',
      metric: acknowledger.function.metric('RecursiveInvocationsDropped', { statistic: 'Sum' }),
    }));
}
