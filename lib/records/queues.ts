import * as z from 'zod';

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
] as const;
export const laneSchema = z.enum(LANES);
export type Lane = z.infer<typeof laneSchema>;

export const DELAY_SECONDS_MAX = 900;

export interface Queues {
  /** Throws unless every message was accepted. */
  send(lane: Lane, bodies: string[], delaySeconds?: number): Promise<void>;
}

export function queueUrlVariable(lane: Lane): string {
  return `QUEUE_URL_${lane.toUpperCase()}`;
}
