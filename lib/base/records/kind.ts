import type * as z from 'zod';
import type { Problem } from '../core/problem.js';
import type { Lane } from './lanes.js';

/** The `merchantId` of records that belong to the whole platform. No merchant can have this id. */
export const PLATFORM = '*';

export interface Ref {
  merchantId: string;
  id: string;
}

/** One sort of record. Every function here is pure and depends on the state alone. */
export interface Kind<State extends Ref, EventType extends string = never> {
  name: string;
  schema: z.ZodType<State>;
  /** `migrations[0]` turns a stored state of format 1 into format 2, and so on. */
  migrations?: ((stored: unknown) => unknown)[];
  /** When the record next has something to do. */
  dueAt?(state: State): number | undefined;
  /** Who does it. The default is `work`. */
  lane?(state: State): Lane;
  /** A timer that is near gets a delayed message, instead of waiting up to two minutes for the sweep. */
  punctual?: boolean;
  /** Its place in the merchant's list of this kind. Without it the record is in no list. */
  listOrder?(state: State): string;
  /** Its place in one narrower list, such as that of its status. */
  group?(state: State): { name: string; order: string } | undefined;
  /** The program under which it is also listed, in the order of `listOrder`. */
  program?(state: State): string | undefined;
  /** When DynamoDB may delete it. */
  discardAt?(state: State): number | undefined;
  /** Keeps the latest gateway exchanges, for the timeline. */
  timeline?: boolean;
  /** For a kind that is written several times for each payment: trades a little time for fewer write units. */
  frugal?: boolean;
  /** How the API and the events show it, and what each of its events means. */
  published?: { schema: z.ZodType; view(state: State): object; events: Record<EventType, string> };
}

/** `detail` says what the snapshot cannot, such as which instalment the event is about. */
export type Raised<EventType extends string> = EventType | { type: EventType; detail: Record<string, unknown> };

export interface Change<State, EventType extends string = never> {
  state: State;
  events?: Raised<EventType>[];
}

/** `undefined` leaves the record as it is. */
export type Decision<State, EventType extends string = never> = Change<State, EventType> | Problem | undefined;

/** Sorts by time, then by id. */
export function timeOrder(epochMs: number, id = ''): string {
  return `${String(epochMs).padStart(14, '0')}${id}`;
}

export const byCreation = (state: Ref & { createdAt: number }): string => timeOrder(state.createdAt, state.id);

/** The migration of a format that only adds optional fields. Raising the format keeps an older release from dropping them. */
export const addsFields = (stored: unknown): unknown => stored;
