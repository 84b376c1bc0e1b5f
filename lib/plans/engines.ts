import type { Provider } from '#lib/base/core/fields.js';
import { forgettingCards } from './autopay.js';
import type { PlanEngine } from './engine.js';
import { mindingHold } from './on-hold.js';
import { sportspayEngine } from './sportspay/drive.js';
import { spreedlyEngine } from './spreedly/drive.js';

const ENGINES: Record<Provider, PlanEngine> = {
  sportspay: mindingHold(sportspayEngine),
  spreedly: mindingHold(forgettingCards(spreedlyEngine)),
};

export const engineOf = (provider: Provider): PlanEngine => ENGINES[provider];
