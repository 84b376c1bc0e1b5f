import type { Lane } from './lanes.js';

export const DELAY_SECONDS_MAX = 900;

export interface Queues {
  /** Throws unless every message was accepted. */
  send(lane: Lane, bodies: string[], delaySeconds?: number): Promise<void>;
}

export function queueUrlVariable(lane: Lane): string {
  return `QUEUE_URL_${lane.toUpperCase()}`;
}
