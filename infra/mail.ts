import { ConfigurationSet, EmailSendingEvent, EventDestination } from 'aws-cdk-lib/aws-ses';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { SqsSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import { Construct } from 'constructs';
import type { LaneQueues } from './queues.js';

/** Brings the bounces and complaints of this deployment's mail back to its mail queue. */
export class MailFeedback extends Construct {
  readonly configurationSetName: string;

  constructor(scope: Construct, id: string, { queue }: LaneQueues) {
    super(scope, id);
    const topic = new Topic(this, 'Topic', { enforceSSL: true });
    topic.addSubscription(new SqsSubscription(queue, { rawMessageDelivery: true }));
    const set = new ConfigurationSet(this, 'ConfigurationSet');
    set.addEventDestination('Feedback', {
      destination: EventDestination.snsTopic(topic),
      events: [EmailSendingEvent.BOUNCE, EmailSendingEvent.COMPLAINT, EmailSendingEvent.REJECT],
    });
    this.configurationSetName = set.configurationSetName;
  }
}
