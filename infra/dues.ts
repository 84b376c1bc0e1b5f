import { Names } from 'aws-cdk-lib';
import type { IHttpApi } from 'aws-cdk-lib/aws-apigatewayv2';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import { EventBus, type IEventBus } from 'aws-cdk-lib/aws-events';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import { RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { ISecret } from 'aws-cdk-lib/aws-secretsmanager';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import { Construct } from 'constructs';
import { LANES, type Lane } from '#lib/base/records/lanes.js';
import { sized } from './capacity.js';
import { Egress } from './egress.js';
import { functionEnvironment } from './environment.js';
import { FrontDoor } from './front-door.js';
import { deployedSpecs, type FunctionName, type FunctionSpec } from './functions.js';
import { connectKafka } from './kafka-access.js';
import { DuesFunction } from './lambda.js';
import { MailFeedback } from './mail.js';
import { Monitoring } from './monitoring/monitoring.js';
import { checkProps, type DuesProps } from './props.js';
import { createQueues } from './queues.js';
import { createKey, createRootKey, createTable } from './storage.js';

/** One whole deployment of Dues. Several can share an account and a Region. */
export class Dues extends Construct {
  /** Where the API, the payer pages and `/docs` are, with no trailing slash. */
  readonly url: string;
  /** Holds the first admin key. */
  readonly rootKey: ISecret;
  /** Gets every event, with the source `dues` and the event's type as its detail type. */
  readonly bus: IEventBus;
  readonly api: IHttpApi;
  readonly table: ITable;
  /** Encrypts merchants' credentials. */
  readonly encryptionKey: IKey;
  /** By the name of the queue whose messages they take. */
  readonly deadLetterQueues: Record<Lane, IQueue>;
  readonly alarmTopic: ITopic;
  readonly dashboardName: string;
  /** With `fixedEgress`, the address to give to SportsPay. */
  readonly egressAddress: string | undefined;
  /** With `domain`, the host that its DNS record must point at. */
  readonly domainTarget: string | undefined;

  constructor(scope: Construct, id: string, props: DuesProps = {}) {
    super(scope, id);
    checkProps(props);
    const { logRetention = RetentionDays.THREE_MONTHS, mailSender, kafka } = props;
    // It holds the stack's name, which keeps apart the buses and the metrics of two deployments.
    const name = Names.uniqueResourceName(this, { maxLength: 64, separator: '-' });

    this.table = props.existingTable ?? createTable(this, props.firstDeployment !== true);
    this.encryptionKey = props.existingEncryptionKey ?? createKey(this);
    this.rootKey = createRootKey(this);
    this.bus = new EventBus(this, 'Bus', { eventBusName: name });
    const specs = deployedSpecs(kafka !== undefined, kafka?.inbound !== undefined).map(
      ([functionName, spec]): [FunctionName, FunctionSpec] => [functionName, sized(functionName, spec, props.capacity)],
    );
    const lanes = createQueues(this, specs);
    const resources = {
      table: this.table,
      key: this.encryptionKey,
      rootKey: this.rootKey,
      bus: this.bus,
      lanes,
      mailSender,
      kafkaSecret: kafka?.secret,
    };
    const egress = props.fixedEgress ? new Egress(this, 'Egress') : undefined;
    const door = new FrontDoor(this, 'Http', { ...props, name, logRetention });
    const mail = mailSender === undefined ? undefined : new MailFeedback(this, 'MailFeedback', lanes.mail);

    const environment = functionEnvironment(props, { name, url: door.url, resources, mail });
    const functions = specs.map(
      ([functionName, spec]) =>
        new DuesFunction(this, functionName, { spec, resources, environment, logRetention, egress, kafka }),
    );
    for (const entry of functions) {
      const { trigger } = entry.spec;
      if (trigger.type === 'http') door.route(entry.name, trigger.prefixes, entry.function);
    }
    const kafkaRejects = kafka && connectKafka(kafka, { name, functions });
    const watched = {
      name,
      api: door.api,
      table: this.table,
      lanes,
      functions,
      sendsMail: mail !== undefined,
      kafkaRejects,
    };
    const monitoring = new Monitoring(this, 'Monitoring', watched, props);

    const deadLetters = LANES.map((lane) => [lane, lanes[lane].deadLetters]);
    this.deadLetterQueues = Object.fromEntries(deadLetters) as Record<Lane, IQueue>;
    this.url = door.url;
    this.api = door.api;
    this.domainTarget = door.domainTarget;
    this.egressAddress = egress?.address;
    this.alarmTopic = monitoring.topic;
    this.dashboardName = monitoring.dashboardName;
  }
}
