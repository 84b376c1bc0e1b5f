import { expect, it } from 'vitest';
import { useWorld } from '../support/world.js';
import { newPlan, read } from './support.js';

const world = useWorld();

it('does not leave a change as pending in the last event when it ended within its request', async () => {
  const club = await world.club();
  const plan = await newPlan(club, [10], { card: null });
  expect((await club.events()).findLast(({ objectId }) => objectId === plan.id).data).toEqual(await read(club, plan));
});
