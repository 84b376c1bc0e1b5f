/** Each lane is one SQS queue with one function behind it, so a backlog in one delays no other. */
export const LANES = [
  'work',
  'acks',
  'events',
  'followers',
  'notifications',
  'reconciliation',
  'webhooks',
  'redeliveries',
  'kafka',
  'charges',
  'mail',
] as const;
export type Lane = (typeof LANES)[number];
