import { Logger } from '@aws-lambda-powertools/logger';
import { Metrics } from '@aws-lambda-powertools/metrics';
import { METRICS_NAMESPACE } from '../core/metrics.js';

export const logger = new Logger();
// The service name is the metrics' only dimension; the stack sets it, to tell deployments apart.
export const metrics = new Metrics({ namespace: METRICS_NAMESPACE });
