import { Logger } from '@aws-lambda-powertools/logger';
import { Metrics } from '@aws-lambda-powertools/metrics';
import { type Handler, type Services, startContext } from '../core/context.js';
import { METRICS_NAMESPACE } from '../core/metrics.js';
import { connectToAws } from './connect.js';
import { awsServices } from './services.js';

interface LambdaContext {
  getRemainingTimeInMillis(): number;
}

function lambdaServices(): Services {
  // The service name is the metrics' only dimension; the stack sets it, to tell deployments apart.
  const logger = new Logger();
  const metrics = new Metrics({ namespace: METRICS_NAMESPACE });
  return {
    ...awsServices(process.env, connectToAws),
    log: {
      warn: (message, fields = {}) => logger.warn(message, fields),
      error: (message, fields = {}) => logger.error(message, fields),
    },
    metric: (name, value = 1) => void metrics.singleMetric().addMetric(name, 'Count', value),
  };
}

/** Makes the function that Lambda calls. Its clients and connections last from one invocation to the next. */
export function lambda<Event, Result>(
  run: Handler<Event, Result>,
): (event: Event, context: LambdaContext) => Promise<Result> {
  let services: Services | undefined;
  return (event, context) => {
    services ??= lambdaServices();
    return run(startContext(services, context.getRemainingTimeInMillis()), event);
  };
}
