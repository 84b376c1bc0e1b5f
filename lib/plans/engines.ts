import type { Provider } from '#lib/base/core/fields.js';
import type { PlanEngine } from './engine.js';
import { sportspayEngine } from './sportspay/drive.js';
import { spreedlyEngine } from './spreedly/drive.js';

const ENGINES: Record<Provider, PlanEngine> = { sportspay: sportspayEngine, spreedly: spreedlyEngine };

export const engineOf = (provider: Provider): PlanEngine => ENGINES[provider];
