import { App, type AppProps, CfnOutput, Stack, Validations } from 'aws-cdk-lib';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import { AwsSolutionsChecks } from 'cdk-nag';
import { Dues } from './index.js';
import { pascalCase } from './names.js';
import { propsOf, readSettings } from './settings.js';

const FLAGS = {
  // Without this, an invalid template only warns.
  '@aws-cdk/core:validateAgainstDefaultRules': true,
  '@aws-cdk/aws-iam:minimizePolicies': true,
};

/** An app with one stack of Dues, set up from the context. Its synth fails on an invalid template or a cdk-nag finding. */
export function createApp(props: AppProps = {}): App {
  const app = new App({ ...props, postCliContext: FLAGS });
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
  const settings = readSettings(app.node.getAllContext() as Record<string, unknown>);
  const stack = new Stack(app, settings.stackName, { description: 'Dues: payments for sports registration' });
  const dues = new Dues(stack, 'Dues', propsOf(stack, settings));
  if (settings.alarmEmail) dues.alarmTopic.addSubscription(new EmailSubscription(settings.alarmEmail));

  const output = (id: string, value: string | undefined, description: string): void => {
    if (value !== undefined) new CfnOutput(stack, id, { value, description });
  };
  output('Url', dues.url, 'The API, with its reference at /docs');
  output('RootKeySecretArn', dues.rootKey.secretArn, 'The secret that holds the first admin key');
  output('EventBusName', dues.bus.eventBusName, 'The bus that gets every event');
  output('TableName', dues.table.tableName, 'The table');
  output('EncryptionKeyArn', dues.encryptionKey.keyArn, 'The key that encrypts gateway credentials');
  output('AlarmTopicArn', dues.alarmTopic.topicArn, 'Subscribe to this to hear of alarms');
  output('DashboardName', dues.dashboardName, 'The CloudWatch dashboard');
  output('EgressAddress', dues.egressAddress, 'Give this to SportsPay for terminals restricted by IP');
  output('DomainTarget', dues.domainTarget, 'Where the DNS record of the domain must point');
  for (const [lane, queue] of Object.entries(dues.deadLetterQueues)) {
    if (lane === 'kafka' && settings.kafkaBrokers === undefined) continue;
    output(`${pascalCase(lane)}DeadLetterQueueArn`, queue.queueArn, `Messages that the ${lane} queue gave up on`);
  }
  return app;
}
