import { HOUR, MINUTE } from '#lib/base/core/time.js';
import type { Change } from '#lib/base/records/kind.js';
import { ERRORS_KEPT_MAX } from './limits.js';
import type { Import, ImportEvent } from './record.js';

const FIRST_RETRY_MS = MINUTE;
const PATIENCE_MS = HOUR;

export type RowOutcome = { row: number } & (
  | { kind: 'created' | 'existing' }
  | { kind: 'failed' | 'later'; message: string }
);

export function ended(state: Import, status: 'completed' | 'stopped', now: number): Change<Import, ImportEvent> {
  return {
    state: { ...state, status, chunkIds: [], workAt: undefined, finishedAt: now },
    events: [`import.${status}`],
  };
}

export function stopped(state: Import, row: number, reason: string, now: number): Change<Import, ImportEvent> {
  const error = { row, column: null, message: `The import stopped here. ${reason} Send the file again.` };
  return ended({ ...state, errors: [...state.errors, error] }, 'stopped', now);
}

/** Rows count up to the first that must wait. Those after it are tried again, and give the same outcome. */
export function afterRows(
  state: Import,
  outcomes: RowOutcome[],
  chunkSize: number,
  now: number,
): Change<Import, ImportEvent> {
  const waiting = outcomes.find(({ kind }) => kind === 'later');
  const done = waiting ? outcomes.slice(0, outcomes.indexOf(waiting)) : outcomes;
  const count = (wanted: RowOutcome['kind']): number => done.filter(({ kind }) => kind === wanted).length;
  const errors = done.flatMap((one) =>
    one.kind === 'failed' ? [{ row: one.row, column: null, message: one.message }] : [],
  );
  const position = state.position + done.length;
  const progressedAt = done.length > 0 ? now : state.progressedAt;
  const next: Import = {
    ...state,
    created: state.created + count('created'),
    existing: state.existing + count('existing'),
    failed: state.failed + count('failed'),
    errors: [...state.errors, ...errors].slice(0, ERRORS_KEPT_MAX),
    ...(position < chunkSize ? { position } : { position: 0, chunkIds: state.chunkIds.slice(1) }),
    progressedAt,
    workAt: waiting ? now + Math.max(FIRST_RETRY_MS, (now - progressedAt) / 4) : now,
  };
  if (next.chunkIds.length === 0) return ended(next, 'completed', now);
  const hasGivenUp = waiting?.kind === 'later' && now - progressedAt >= PATIENCE_MS;
  return hasGivenUp ? stopped(next, waiting.row, waiting.message, now) : { state: next };
}
