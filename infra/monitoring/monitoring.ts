import { Stack } from 'aws-cdk-lib';
import { Alarm, ComparisonOperator, TreatMissingData } from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { type ITopic, Topic } from 'aws-cdk-lib/aws-sns';
import { Construct } from 'constructs';
import type { DuesProps } from '../props.js';
import { type AlarmSpec, alarmSpecs } from './alarms.js';
import { createDashboard } from './dashboard.js';
import type { Watched } from './watched.js';

export class Monitoring extends Construct {
  readonly topic: ITopic;
  readonly dashboardName: string;

  constructor(scope: Construct, id: string, watched: Watched, props: Pick<DuesProps, 'alarmTopic' | 'operationsUrl'>) {
    super(scope, id);
    const { alarmTopic, operationsUrl = 'docs/running/operations.md' } = props;
    this.topic = alarmTopic ?? this.#createTopic();
    const alarms = alarmSpecs(watched).map((spec) => this.#createAlarm(spec, watched.name, operationsUrl));
    this.dashboardName = createDashboard(this, watched, alarms).dashboardName;
  }

  #createTopic(): ITopic {
    const topic = new Topic(this, 'Topic', { displayName: 'Dues alarms', enforceSSL: true });
    // Demanding TLS replaces the default policy, which is what would have let CloudWatch in.
    topic.addToResourcePolicy(
      new PolicyStatement({
        principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
        actions: ['sns:Publish'],
        resources: [topic.topicArn],
        conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(this).account } },
      }),
    );
    return topic;
  }

  #createAlarm({ id, impact, steps, metric, when = 1, periods = 1 }: AlarmSpec, name: string, url: string): Alarm {
    const onSilence = when === 'silence';
    const alarm = new Alarm(this, id, {
      alarmName: `${id} (${name})`,
      alarmDescription: `${impact}\n\nSteps: ${url}#${steps}`,
      metric,
      threshold: onSilence ? 1 : when,
      evaluationPeriods: periods,
      comparisonOperator: onSilence
        ? ComparisonOperator.LESS_THAN_THRESHOLD
        : ComparisonOperator.GREATER_THAN_OR_EQUAL_TO_THRESHOLD,
      treatMissingData: onSilence ? TreatMissingData.BREACHING : TreatMissingData.NOT_BREACHING,
    });
    alarm.addAlarmAction(new SnsAction(this.topic));
    return alarm;
  }
}
