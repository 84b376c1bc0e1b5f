import * as z from 'zod';
import { type Lane, LANES } from './lanes.js';

export { type Lane, LANES };
export const laneSchema = z.enum(LANES);

export const DELAY_SECONDS_MAX = 900;

export interface Queues {
  /** Throws unless every message was accepted. */
  send(lane: Lane, bodies: string[], delaySeconds?: number): Promise<void>;
}

export function queueUrlVariable(lane: Lane): string {
  return `QUEUE_URL_${lane.toUpperCase()}`;
}
