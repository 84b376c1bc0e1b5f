// Generated from the route table, so a new route is covered without anyone remembering to.
import { beforeAll, describe, expect, it } from 'vitest';
import { routes } from '../../lib/catalog/routes.js';
import { hasScope, SCOPES } from '../../lib/http/access.js';
import { customer } from '../support/club.js';
import { useWorld } from '../support/world.js';

const world = useWorld();
const keys = {};
let own;
let other;

const makeKey = (scopes, rest = {}) => world.must('POST', '/v1/keys', { name: 'test', scopes, ...rest });

beforeAll(async () => {
  [own, other] = [await world.club(), await world.club()];
  const revoked = await makeKey(['admin']);
  await world.must('DELETE', `/v1/keys/${revoked.id}`);
  const { secret } = await makeKey(['admin']);
  const checkout = await own.post('/checkouts', { amount: 100, customer, returnUrl: 'https://platform.example/' });
  Object.assign(keys, {
    revoked: revoked.secret,
    expired: (await makeKey(['admin'], { expiresAt: new Date(world.sandbox.now() + 1_000).toISOString() })).secret,
    altered: secret.replace(/.$/, (digit) => (digit === '0' ? '1' : '0')),
    otherMerchant: (await makeKey(['admin'], { merchantId: other.id })).secret,
    clientToken: checkout.clientToken,
  });
  for (const scope of SCOPES) {
    const allOthers = SCOPES.filter((held) => !hasScope({ actor: '', scopes: [held] }, scope));
    keys[`without ${scope}`] = (await makeKey(allOthers)).secret;
  }
  await world.advance({ seconds: 2 });
});

describe.each(routes.map((route) => [`${route.method} ${route.path}`, route]))('%s', (_name, route) => {
  const statusWith = async (key) => {
    const path = route.path.replace('{merchantId}', own.id).replace(/\{\w+\}/g, 'x');
    return (await world.call(route.method, path, route.method === 'GET' ? undefined : {}, { key })).status;
  };

  it('refuses no key, and a revoked, expired, altered or made-up one', async () => {
    const statuses = await Promise.all([null, keys.revoked, keys.expired, keys.altered, 'made-up'].map(statusWith));
    expect(statuses).toEqual([401, 401, 401, 401, 401]);
  });

  it("refuses a checkout's client token, every other scope, and another merchant's key", async () => {
    expect(await statusWith(keys.clientToken)).toBe(404);
    if (route.scope !== 'any') expect(await statusWith(keys[`without ${route.scope}`])).toBe(403);
    if (route.path.includes('{merchantId}')) expect(await statusWith(keys.otherMerchant)).toBe(404);
    if (route.platformOnly) expect(await statusWith(keys.otherMerchant)).toBe(403);
  });
});

it("opens no route outside a merchant's path to a merchant's key, but for those that limit themselves", () => {
  const open = routes.filter(({ path, platformOnly }) => !path.includes('{merchantId}') && !platformOnly);
  expect(open.map(({ operation }) => operation).sort()).toEqual([
    'createConsoleSession',
    'createKey',
    'endConsoleSession',
    'getCaller',
    'listKeys',
    'revokeKey',
  ]);
});

it('lets no key that can only read change anything', () => {
  const changing = routes.filter(({ method, scope }) => method !== 'GET' && (scope === 'read' || scope === 'any'));
  expect(changing.map(({ operation }) => operation)).toEqual([]);
});
