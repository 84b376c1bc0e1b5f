import type { Provider } from '../core/fields.js';
import { Problem } from '../core/problem.js';
import type { PlanEngine } from './engine.js';
import { sportspayEngine } from './sportspay/drive.js';

const ENGINES: Partial<Record<Provider, PlanEngine>> = { sportspay: sportspayEngine };

export function engineOf(provider: Provider): PlanEngine {
  const engine = ENGINES[provider];
  if (engine === undefined) throw new Problem(422, 'provider_not_supported', `A plan cannot use a ${provider} card.`);
  return engine;
}
