export const METRICS_NAMESPACE = 'Dues';

/** Alarms watch these. Most are sent only when something is wrong, so a healthy stack pays for few of them. */
export type Metric =
  | 'AckNearDeadline'
  | 'BadCredentials'
  | 'FollowerFailures'
  | 'GatewayErrors'
  | 'MailFailures'
  | 'KafkaMessagesSetAside'
  | 'OldUnknownPayments'
  | 'ReconciliationStarted'
  | 'ReconciliationUnfinished'
  | 'RestoreOnHold'
  | 'ReviewItemsOpened'
  | 'ServerErrors'
  | 'SweepLagSeconds';
