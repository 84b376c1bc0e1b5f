import { type Handler, startContext } from '../core/context.js';
import { type LambdaHandler, lambdaWith } from './invocation.js';
import { awsServices } from './services.js';

export function lambda<Event, Result>(
  run: Handler<Event, Result>,
  servicesOf = awsServices,
): LambdaHandler<Event, Result> {
  return lambdaWith(servicesOf, (services, event, remainingMs) => run(startContext(services, remainingMs), event));
}
