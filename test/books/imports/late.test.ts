// Apart from the other imports, whose many plans would each be chased while the clock moves.
import { expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { fixture, importAll, preview } from './support.js';

const world = useWorld();

it('takes a row that is long since in, and refuses only a new one that late', async () => {
  const club = await world.club();
  await importAll(world, club, fixture('late-before.csv'));
  await world.advance({ days: 45 });
  expect(await importAll(world, club, fixture('late-after.csv'))).toMatchObject({ existing: 1, created: 1, failed: 0 });
  const { errors } = await preview(club, String(fixture('late-before.csv')).replace('old@', 'other@'));
  expect(errors).toMatchObject([{ column: 'first due', message: expect.stringContaining('days ago') }]);
});
