import { type Handler, startContext } from '../core/context.js';
import { type LambdaHandler, lambdaWith } from './invocation.js';
import { awsServices } from './services.js';

export function lambda<Event, Result>(run: Handler<Event, Result>): LambdaHandler<Event, Result> {
  return lambdaWith(awsServices, (services, event, remainingMs) => run(startContext(services, remainingMs), event));
}
