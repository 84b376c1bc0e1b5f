import { Token } from 'aws-cdk-lib';
import type { ICertificate } from 'aws-cdk-lib/aws-certificatemanager';
import type { ITable } from 'aws-cdk-lib/aws-dynamodb';
import type { IKey } from 'aws-cdk-lib/aws-kms';
import type { RetentionDays } from 'aws-cdk-lib/aws-logs';
import type { IHostedZone } from 'aws-cdk-lib/aws-route53';
import type { ITopic } from 'aws-cdk-lib/aws-sns';
import { CAPACITY_BOUNDS } from './capacity.js';
import { type DuesCapacity } from './capacity-props.js';
import type { DuesKafka } from './kafka.js';

export interface DuesDomain {
  /** Such as `pay.example.com`. */
  readonly name: string;
  /** For that name, in the stack's Region. */
  readonly certificate: ICertificate;
  /** Gets the alias record. Without it, point a CNAME at the construct's `domainTarget`. */
  readonly hostedZone?: IHostedZone;
}

export interface DuesThrottle {
  /** Steady requests a second. @default 2000 */
  readonly rateLimit?: number;
  /** Requests at once. Some Regions take no more than the default. @default 1250 */
  readonly burstLimit?: number;
}

export interface DuesProps {
  /** `live` talks to SportsPay's production servers and moves real money. @default 'test' */
  readonly gateway?: 'test' | 'live';
  /** A version of Hosted Fields, and its hash from the `sri-manifest.json` beside it. @default 1.3.1, with no hash */
  readonly spreedlyScript?: { readonly version: string; readonly integrity: string };
  /** The `dialect.json` that `dues verify-gateway` wrote, as an object or as its text. @default Dues's own guesses */
  readonly sportspayDialect?: string | Record<string, unknown>;
  /** Set it before giving any URL to a gateway. @default API Gateway's own address */
  readonly domain?: DuesDomain;
  /** Origins, such as `https://app.example.com`, that every merchant's payers may return to and embed from. @default none */
  readonly allowedOrigins?: string[];
  /** The address that mails payers. It, or its domain, must be verified in SES. @default no mail is sent */
  readonly mailSender?: string;
  /** Keep it under your SES account's rate, less what else sends from the account. @default 10 */
  readonly mailPerSecond?: number;
  /** Told when an alarm fires. It must let CloudWatch publish. @default a new topic */
  readonly alarmTopic?: ITopic;
  /** Where your team reads `docs/running/operations.md`. Each alarm links to its section there. @default the file's name */
  readonly operationsUrl?: string;
  /** How long the event log keeps an event. @default 400 */
  readonly eventRetentionDays?: number;
  /** Copies every event to Kafka, and can take events from it. @default no copy, and nothing is deployed for it */
  readonly kafka?: DuesKafka;
  /** How long CloudWatch keeps the logs. @default three months */
  readonly logRetention?: RetentionDays;
  /** API Gateway's limit, which holds separately for the API, the payer pages and the notification receiver. */
  readonly throttle?: DuesThrottle;
  /**
   * Calls the gateways from one address that never changes, for terminals restricted by IP.
   * It takes a NAT gateway, which costs more than all the rest of an idle stack. @default false
   */
  readonly fixedEgress?: boolean;
  /** Lambda's concurrency and memory. */
  readonly capacity?: DuesCapacity;
  /** Leaves the table unprotected, so that a rollback can delete it. Drop it once the stack exists. @default false */
  readonly firstDeployment?: boolean;
  /** A table to use instead of a new one, such as one restored from a backup. @default a new table */
  readonly existingTable?: ITable;
  /** The key that an existing table's credentials were encrypted under, if another stack made it. @default a new key */
  readonly existingEncryptionKey?: IKey;
}

const isOrigin = (text: string): boolean => URL.canParse(text) && new URL(text).origin === text;
const isCount = (value: number | undefined): boolean => value === undefined || (Number.isInteger(value) && value > 0);

/** Refuses at synth what would otherwise deploy, and then fail every request. */
export function checkProps(props: DuesProps): void {
  const { gateway = 'test', allowedOrigins = [], mailSender, mailPerSecond, eventRetentionDays, throttle } = props;
  const check = (value: unknown, holds: boolean, rule: string): void => {
    if (!holds && !Token.isUnresolved(value)) throw new Error(`Dues: ${rule}, but it is ${JSON.stringify(value)}.`);
  };
  check(gateway, ['test', 'live'].includes(gateway), 'gateway must be "test" or "live"');
  for (const origin of allowedOrigins) {
    check(origin, isOrigin(origin), 'an allowed origin must read like https://app.example.com, with no path or slash');
  }
  const isAddress = mailSender === undefined || /^[^\s@<>]+@[^\s@<>]+$/.test(mailSender);
  check(mailSender, isAddress, 'mailSender must be a bare email address');
  for (const [name, value] of Object.entries({ eventRetentionDays, mailPerSecond, ...throttle })) {
    check(value, isCount(value), `${name} must be a whole number above 0`);
  }
  for (const [name, [least, most]] of Object.entries(CAPACITY_BOUNDS)) {
    const value = props.capacity?.[name as keyof DuesCapacity] ?? least;
    check(
      value,
      Number.isInteger(value) && value >= least && value <= most,
      `${name} must be a whole number from ${least} to ${most}`,
    );
  }
}
