// The Kafka client takes a while to load, so only a process that talks to brokers imports this.

// The one thing that the client needs and Node 20 lacks.
if (!('withResolvers' in Promise)) {
  Object.defineProperty(Promise, 'withResolvers', {
    writable: true,
    configurable: true,
    value() {
      const settlers = {};
      const promise = new Promise((resolve, reject) => void Object.assign(settlers, { resolve, reject }));
      return { promise, ...settlers };
    },
  });
}

export { Consumer, compatibilityPartitioner, findErrorBy, Producer } from '@platformatic/kafka';

const CAUSES_SHOWN = 4;

function causesOf(error: unknown): string[] {
  if (!(error instanceof Error)) return [];
  if (error instanceof AggregateError && error.errors.length > 0) return error.errors.flatMap(causesOf);
  return [error.message, ...causesOf(error.cause)];
}

/** The client's outermost error says only that something failed, and how often. */
export const explain = (error: unknown): string => [...new Set(causesOf(error))].slice(0, CAUSES_SHOWN).join(' ');

/** The client's own limits multiply with its retries and the number of brokers. */
export async function within<Value>(limitMs: number, work: Promise<Value>): Promise<Value> {
  let timer: NodeJS.Timeout | undefined;
  const tooLate = new Promise<never>((_, reject) => {
    timer = setTimeout(() => reject(new Error(`The brokers did not answer in ${limitMs / 1_000} seconds.`)), limitMs);
  });
  return Promise.race([work, tooLate]).finally(() => clearTimeout(timer));
}
