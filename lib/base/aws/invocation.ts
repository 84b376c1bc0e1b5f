import type { Environment } from '../core/config.js';
import type { BaseServices } from '../core/context.js';
import { type Connect, connectToAws } from './connect.js';
import { isKeepActive } from './keep-active.js';
import type * as Telemetry from './telemetry.js';

export type LambdaHandler<Event, Result> = (
  event: Event,
  context: { getRemainingTimeInMillis(): number },
) => Promise<Result | undefined>;

type Reporting = Pick<BaseServices, 'log' | 'metric'>;

/** A healthy invocation logs nothing, so the logger loads on first use. This settles once every line is written. */
let reported: Promise<unknown> | undefined;

function report(write: (telemetry: typeof Telemetry) => void): void {
  reported = Promise.all([reported, import('./telemetry.js').then(write).catch(console.error)]).then(() => undefined);
}

const reporting: Reporting = {
  log: {
    warn: (message, fields = {}) => report(({ logger }) => logger.warn(message, fields)),
    error: (message, fields = {}) => report(({ logger }) => logger.error(message, fields)),
  },
  metric: (name, value = 1) => report(({ metrics }) => metrics.singleMetric().addMetric(name, 'Count', value)),
};

/** Makes the function that Lambda calls. Its clients and connections last from one invocation to the next. */
export function lambdaWith<Clients, Event, Result>(
  clientsOf: (environment: Environment, connect: Connect) => Clients,
  run: (services: Clients & Reporting, event: Event, remainingMs: number) => Promise<Result>,
): LambdaHandler<Event, Result> {
  const connect = (): Clients & Reporting => ({ ...clientsOf(process.env, connectToAws), ...reporting });
  // Lambda gives a function a whole core while it loads. Elsewhere, importing one for its `run` must make no client.
  let services = process.env.LAMBDA_TASK_ROOT === undefined ? undefined : connect();
  return async (event, context) => {
    if (isKeepActive(event)) return undefined;
    services ??= connect();
    try {
      return await run(services, event, context.getRemainingTimeInMillis());
    } finally {
      // Lambda freezes the process as soon as this returns.
      await reported;
    }
  };
}
