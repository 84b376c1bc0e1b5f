// How the construct's `capacity` changes the table of functions.
import type { DuesCapacity } from './capacity-props.js';
import type { FunctionName, FunctionSpec } from './functions.js';

/** The least and the most that AWS takes. */
export const CAPACITY_BOUNDS: Record<keyof DuesCapacity, [number, number]> = {
  reservedForPages: [1, 100_000],
  reservedForAcks: [2, 1_000],
  reservedForSweep: [1, 100],
  chargesAtOnce: [2, 1_000],
  memoryCeilingMb: [256, 10_240],
  publisherWindowSeconds: [1, 300],
};

const DEFAULT_MEMORY_MB = 512;
const GATHERED_BATCH_SIZE = 200;

export function sized(name: FunctionName, spec: FunctionSpec, capacity: DuesCapacity = {}): FunctionSpec {
  const { reservedForPages, reservedForAcks, reservedForSweep, chargesAtOnce, publisherWindowSeconds } = capacity;
  const reserved: Partial<Record<FunctionName, number>> = {
    pages: reservedForPages,
    acknowledger: reservedForAcks,
    sweeper: reservedForSweep,
  };
  // A queue that hands over more than its function may run gets its messages throttled, and then dead-lettered.
  const limits: Partial<Record<FunctionName, number>> = { acknowledger: reservedForAcks, charger: chargesAtOnce };
  const gathering = name === 'publisher' &&
    publisherWindowSeconds !== undefined && {
      batchSize: GATHERED_BATCH_SIZE,
      batchWindowSeconds: publisherWindowSeconds,
    };
  const { trigger, memoryMb = DEFAULT_MEMORY_MB } = spec;
  return {
    ...spec,
    memoryMb: Math.min(memoryMb, capacity.memoryCeilingMb ?? memoryMb),
    reserved: reserved[name],
    trigger:
      trigger.type === 'queue'
        ? { ...trigger, maxConcurrency: limits[name] ?? trigger.maxConcurrency, ...gathering }
        : trigger,
  };
}
