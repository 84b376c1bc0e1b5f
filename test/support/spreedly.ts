import { ALTERNATIVE_READINGS, DEFAULT_READINGS } from '#sandbox/simulators/spreedly/index.js';
import { CARDS, type Club } from './club.js';
import type { World } from './world.js';

/** For `describe.each`. */
export const BOTH_READINGS = [
  ['the first', DEFAULT_READINGS],
  ['the other', ALTERNATIVE_READINGS],
] as const;

let environments = 0;

/** A merchant with a Spreedly environment of its own, and no SportsPay terminal unless `rest` gives one. */
export async function spreedlyClub(world: World, settings = {}, rest = {}) {
  environments += 1;
  const spreedly = {
    environmentKey: `environment-${environments}`,
    accessSecret: `access-secret-${environments}`,
    gatewayToken: `primary-gateway-${environments}`,
    ...settings,
  };
  return world.club({ sportspay: null, spreedly, ...rest });
}

export const tokensOf = (club: Club, card = CARDS.approves) =>
  club.world.must('POST', '/sandbox/tokens', { merchantId: club.id, card });

/** A payment of $50 on a newly tokenized card. Returns the whole reply. */
export async function pay(club: Club, { card, ...body }: Record<string, unknown> = {}, options = {}) {
  const source = body.source ?? { spreedlyToken: (await tokensOf(club, card as string)).spreedlyToken };
  return club.charge({ ...body, source }, options);
}

export const vaultOf = (club: Club) =>
  club.world.sandbox.spreedly.paymentMethods(club.settings.spreedly.environmentKey);

/** Records this merchant's calls to Spreedly from now on. Set any other `intercept` first. */
export function watchCalls({ world, settings }: Club, { withReconciliation = false } = {}) {
  const credentials = btoa(`${settings.spreedly.environmentKey}:${settings.spreedly.accessSecret}`);
  const calls = [];
  const inner = world.intercept;
  world.intercept = (real, name) => {
    const services = inner?.(real, name) ?? real;
    if (name === 'reconciler' && !withReconciliation) return services;
    const transport = (request) => {
      const { pathname, search } = new URL(request.url);
      const action = /(\w+)\.json$/.exec(pathname)?.[1];
      const body = request.body && JSON.parse(request.body);
      if (request.headers.authorization === `Basic ${credentials}`)
        calls.push({ ...request, pathname, search, action, body, at: real.now(), caller: name });
      return services.transport(request);
    };
    return { ...services, transport };
  };
  return calls;
}

/** Records all that Dues writes to its table from now on. */
export function watchWrites(world: World) {
  const items = [];
  const inner = world.intercept;
  world.intercept = (real, name) => {
    const services = inner?.(real, name) ?? real;
    const put = (item, ...rest) => {
      items.push(item);
      return services.table.put(item, ...rest);
    };
    return { ...services, table: { ...services.table, put } };
  };
  return items;
}

/** Makes the API give up waiting at once, for tests in which the worker never answers. */
export const impatient = (intercept) => (services, name) => ({
  ...intercept(services, name),
  pause: () => Promise.resolve(),
});

export const isPurchase = ({ url }) => url.endsWith('/purchase.json');
