// Cursors, offsets, dates and search words are parsed too. Generated from the route table.
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { routes } from '#lib/catalog/routes.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

const anyText = fc.string({ unit: 'binary', maxLength: 40 });
const encoded = (text: string) => Buffer.from(text).toString('base64url');
const anyValue = fc.oneof(
  anyText,
  fc.constantFrom('', '0', '-1', '1e308', '9007199254740993', '0000-00-00', '9999-12-31', '9999-12-31T23:59:59Z'),
  fc.json().map(encoded),
  fc.array(anyText, { minLength: 2, maxLength: 3 }).map((lines) => encoded(lines.join('\n'))),
);

it('answers or refuses any value of any query field, and never fails', async () => {
  const club = await world.club();
  await club.charge();
  const lists = routes.filter(({ method, query, path }) => method === 'GET' && query && !/\{(?!merchantId)/.test(path));
  const fields = lists.flatMap(({ path, query }) => Object.keys(query.shape).map((name) => ({ path, name })));
  expect(fields.length).toBeGreaterThan(30);
  const failures = [];
  // A valid `wait` would hold the request for that long.
  for (const [seed, { path, name }] of fields.filter((field) => field.name !== 'wait').entries()) {
    for (const value of fc.sample(anyValue, { seed, numRuns: name === 'cursor' ? 20 : 8 })) {
      const query = new URLSearchParams({ ...(path.endsWith('/search') && { q: 'parent' }), [name]: value });
      const { status } = await world.call('GET', `${path.replace('{merchantId}', club.id)}?${query}`);
      if (status >= 500) failures.push(`${path}?${query}`);
    }
  }
  expect(failures).toEqual([]);
});
