import { expect, it } from 'vitest';
import { feedOf } from '#lib/client/events.js';

it('reads again from the cut when the table is restored under it, and only once', async () => {
  let log = ['a', 'b', 'lost', 'lost too'];
  let restores;
  const list = async ({ offset = 0 }) => ({
    data: log.slice(offset).map((id) => ({ id })),
    nextOffset: Math.max(offset, log.length),
    highWaterMark: log.length,
    restores,
  });
  const seen = [];
  for await (const { id } of feedOf(list, undefined)({ follow: true })) {
    seen.push(id);
    if (id === 'lost too') [log, restores] = [['a', 'b', 'c'], [{ restoreId: 'rst_1', offset: 2 }]];
    if (id === 'c') log.push('d', 'e');
    if (id === 'e') break;
  }
  expect(seen).toEqual(['a', 'b', 'lost', 'lost too', 'c', 'd', 'e']);
});
