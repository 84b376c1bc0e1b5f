import type { EventData, LoggedEvent, MerchantOperations } from './api.js';
import type { RequestOptions } from './operation.js';

type EventOf<Type, Data> = Omit<LoggedEvent, 'type' | 'data'> & { type: Type; data: Data };

/** Checking `type` narrows `data`. A later version of Dues can send types that are not listed, so ignore those. */
export type DuesEvent =
  | { [Type in keyof EventData]: EventOf<Type, EventData[Type]> }[keyof EventData]
  | EventOf<`custom.${string}`, Record<string, unknown>>;

export interface FeedInput {
  /** An offset, `-n` for the last n events, `earliest` (the default), `latest`, or a time. */
  offset?: number | string;
  /** Types or families, with commas between: `payment.*,plan.completed`. */
  type?: string;
  objectId?: string;
  /** Wait for new events instead of ending at the log's end. Stop with `break` or a `signal`. */
  follow?: boolean;
}

export type Feed = (input?: FeedInput, options?: RequestOptions) => AsyncGenerator<DuesEvent, void>;

const PAGE_EVENTS = 500;
const WAIT_SECONDS_MAX = 20;

export function feedOf(list: MerchantOperations['listEvents'], timeoutMs: number | undefined): Feed {
  return async function* ({ follow, offset: start, ...filter } = {}, options = {}) {
    // Each wait must end well before its request is given up.
    const affordable = Math.max(1, Math.floor((options.timeoutMs ?? timeoutMs ?? Infinity) / 2_000));
    let waitSeconds = 0;
    let known: string[] | undefined;
    for (let offset = start; ; ) {
      const page = await list({ ...filter, offset, limit: PAGE_EVENTS, waitSeconds }, options);
      const { restores = [] } = page;
      // A restore while it reads gives the later offsets to other events.
      const cuts = restores.filter(({ restoreId }) => known?.includes(restoreId) === false).map((cut) => cut.offset);
      known = restores.map(({ restoreId }) => restoreId);
      if (typeof offset === 'number' && Math.min(...cuts) < offset) {
        offset = Math.min(...cuts);
        continue;
      }
      yield* page.data as DuesEvent[];
      if (!follow && page.nextOffset >= page.highWaterMark) return;
      offset = page.nextOffset;
      // The first request never waits: retried, it would take `latest` afresh and skip what came meanwhile.
      if (follow) waitSeconds = Math.min(WAIT_SECONDS_MAX, affordable);
    }
  };
}
