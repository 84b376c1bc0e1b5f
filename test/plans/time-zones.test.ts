// SportsPay's nightly run keeps Eastern time, and a payer keeps the club's.
import { afterEach, expect, it } from 'vitest';
import { useWorld } from '#test/support/world.js';
import { Season } from './season.js';
import { readAs } from './support.js';

const world = useWorld();

afterEach(() => world.sandbox.faults.clear());

async function dueInFourDays(timeZone: string, nightlyRunHour = 0) {
  const season = await Season.begin(world, 'sportspay', { timeZone });
  readAs(season.club, { nightlyRunHour });
  return { season, plan: await season.plan([4, 40]) };
}

it.each([
  ['America/Vancouver', 0],
  ['America/Vancouver', 4],
  ['America/Vancouver', 23],
  ['America/Winnipeg', 0],
  ['America/St_Johns', 0],
])('charges on the due date in %s, with the run at hour %i', async (timeZone, hour) => {
  const { season, plan } = await dueInFourDays(timeZone, hour);
  const { dueOn } = plan.instalments[0];
  await world.advance({ days: 3 });
  await season.until(23, 59);
  expect(await season.tries()).toEqual([]);
  await world.advance({ days: 1 });
  expect((await season.read(plan)).instalments[0]).toMatchObject({ status: 'paid', dueOn, paidOn: dueOn });
  expect([await season.club.captured(), await season.club.openReviews()]).toEqual([[10_000], []]);
  expect((await season.mail()).filter(({ subject }) => subject.includes('changed'))).toEqual([]);
});

it('counts the retry days from the day of the decline at the club', async () => {
  const { season, plan } = await dueInFourDays('America/Vancouver');
  await season.issuerSays('no_funds');
  await world.advance({ days: 5 });
  expect((await season.read(plan)).pastDue).toMatchObject({
    since: plan.instalments[0].dueOn,
    nextStep: { action: 'retry', on: season.day(1) },
  });
});

it('opens an item if an outage lets the run charge on the evening before', async () => {
  const { season, plan } = await dueInFourDays('America/Vancouver');
  await world.fault('GS', 'outage', 10_000);
  await world.advance({ days: 3 });
  await season.until(21);
  await season.until(22, 20);
  world.sandbox.faults.clear();
  await season.until(23, 50);
  expect(await season.club.openReviews()).toContainEqual(
    expect.objectContaining({
      type: 'unwanted_charge',
      objectId: plan.id,
      summary: expect.stringContaining('before its date'),
    }),
  );
});
