import { type Handler, type Services, startContext } from '../core/context.js';
import { connectToAws } from './connect.js';
import { awsServices } from './services.js';
import type * as Telemetry from './telemetry.js';

interface LambdaContext {
  getRemainingTimeInMillis(): number;
}

/** A healthy invocation logs nothing, so the logger loads on first use. This settles once every line is written. */
let reported: Promise<unknown> | undefined;

function report(write: (telemetry: typeof Telemetry) => void): void {
  reported = Promise.all([reported, import('./telemetry.js').then(write).catch(console.error)]).then(() => undefined);
}

function lambdaServices(): Services {
  return {
    ...awsServices(process.env, connectToAws),
    log: {
      warn: (message, fields = {}) => report(({ logger }) => logger.warn(message, fields)),
      error: (message, fields = {}) => report(({ logger }) => logger.error(message, fields)),
    },
    metric: (name, value = 1) => report(({ metrics }) => metrics.singleMetric().addMetric(name, 'Count', value)),
  };
}

/** Makes the function that Lambda calls. Its clients and connections last from one invocation to the next. */
export function lambda<Event, Result>(
  run: Handler<Event, Result>,
): (event: Event, context: LambdaContext) => Promise<Result> {
  // Lambda gives a function a whole core while it loads. Elsewhere, importing one for its `run` must make no client.
  let services = process.env.LAMBDA_TASK_ROOT === undefined ? undefined : lambdaServices();
  return async (event, context) => {
    services ??= lambdaServices();
    try {
      return await run(startContext(services, context.getRemainingTimeInMillis()), event);
    } finally {
      // Lambda freezes the process as soon as this returns.
      await reported;
    }
  };
}
