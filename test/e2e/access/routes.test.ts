// Generated from the route table, so a new route is covered without anyone remembering to.
import { beforeAll, describe, expect, it } from 'vitest';
import { hasScope, SCOPES } from '#lib/base/http/access.js';
import { routes } from '#lib/catalog/routes.js';
import { customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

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
    madeUp: 'made-up',
    clientToken: checkout.clientToken,
  });
  for (const scope of SCOPES) {
    const allOthers = SCOPES.filter((held) => !hasScope({ actor: '', scopes: [held] }, scope));
    keys[`without ${scope}`] = (await makeKey(allOthers)).secret;
  }
  await world.advance({ seconds: 2 });
});

/** The routes, of those that `applies` picks, that answer this key with any other status. */
async function exceptions(keyFor, expected: number, applies = (_route) => true) {
  const tried = routes.filter(applies);
  expect(tried).not.toEqual([]);
  const wrong = [];
  for (const route of tried) {
    const path = route.path.replace('{merchantId}', own.id).replace(/\{\w+\}/g, 'x');
    const key = keyFor(route);
    const headers = key === undefined ? {} : { authorization: `Bearer ${key}` };
    const response = await fetch(world.sandbox.url + path, { method: route.method, headers });
    const { detail } = await response.json().catch(() => ({}));
    // A 404 for the made-up id would come only after the key had been let in.
    const isRefusal = expected !== 404 || /no such (merchant|object for this token)/.test(detail);
    if (response.status !== expected || !isRefusal) wrong.push(`${route.operation}: ${response.status}`);
  }
  return wrong;
}

describe('every route', () => {
  it.each(['missing', 'revoked', 'expired', 'altered', 'madeUp'])('refuses a %s key', async (name) => {
    expect(await exceptions(() => keys[name], 401)).toEqual([]);
  });

  it('refuses a key that has every scope but its own', async () => {
    expect(
      await exceptions(
        ({ scope }) => keys[`without ${scope}`],
        403,
        ({ scope }) => scope !== 'any',
      ),
    ).toEqual([]);
  });

  it("refuses another merchant's key", async () => {
    expect(
      await exceptions(
        () => keys.otherMerchant,
        404,
        ({ path }) => path.includes('{merchantId}'),
      ),
    ).toEqual([]);
    expect(
      await exceptions(
        () => keys.otherMerchant,
        403,
        ({ platformOnly }) => platformOnly === true,
      ),
    ).toEqual([]);
  });

  it("refuses a checkout's client token", async () => {
    expect(await exceptions(() => keys.clientToken, 404)).toEqual([]);
  });
});

it("shows none of a merchant's objects under another merchant's path", async () => {
  const { id } = (await own.charge()).body;
  const key = keys.otherMerchant;
  expect((await other.call('GET', `/payments/${id}`, undefined, { key })).status).toBe(404);
  expect((await other.call('POST', `/payments/${id}/refunds`, {}, { key })).status).toBe(404);
  expect((await other.call('GET', `/events?objectId=${id}`, undefined, { key })).body.data).toEqual([]);
  expect(await own.captured('refund')).toEqual([]);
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

it('lets no key that can only read change anything but its own console session', () => {
  const changing = routes.filter(({ method, scope }) => method !== 'GET' && (scope === 'read' || scope === 'any'));
  expect(changing.map(({ operation }) => operation)).toEqual([
    'createConsoleLink',
    'createConsoleSession',
    'endConsoleSession',
  ]);
});
