import { describe, expect, it } from 'vitest';
import { MAIL_TAG } from '#lib/base/core/ports.js';
import { PROVIDERS, Season, subjectsOf } from '#test/plans/season.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();

/** Three children, whose terms have been mailed. */
async function family(provider: string, days: number[][], settings = {}) {
  const season = await Season.begin(world, provider, settings);
  const plans = [];
  for (const [i, name] of ['Léa', 'Max', 'Noé'].entries())
    plans.push(await season.plan(days[i] ?? days[0], { participant: { name } }));
  await season.until(11);
  const post = (i: number, action: string, body?) => season.club.post(`/plans/${plans[i].id}/${action}`, body);
  /** For each mail that arrives meanwhile, the first word and the player of each of its notices. */
  const during = async (act) =>
    (await season.mailDuring(act)).map((mail) =>
      subjectsOf([mail])
        .map((subject) => subject.replace(/\W.* · /, ' '))
        .sort(),
    );
  const soonAfter = (act) => during(() => act().then(() => world.advance({ minutes: 10 })));
  return { season, plans, post, during, soonAfter };
}

describe.each(PROVIDERS)('a family with three plans on %s', (provider) => {
  it("gets a day's receipt, decline and reminder as one mail", async () => {
    const { season, plans, during } = await family(provider, [[1], [1], [4]]);
    await season.club.post(`/plans/${plans[1].id}/card`, {
      paymentMethodId: await season.saveCard(await season.newCard()),
    });
    await season.issuerSays('insufficient_funds');
    await season.until(12);
    expect(await during(() => world.advance({ days: 1 }))).toEqual([['Receipt Max', 'Reminder Noé', 'Your Léa']]);
  });

  it('hears of later changes and cheques the next morning, and at once of what cannot wait', async () => {
    const { season, post, during, soonAfter } = await family(provider, [[20, 50]]);
    expect(await soonAfter(() => post(0, 'discount', { amount: 100, reason: 'Hardship' }))).toEqual([['Your Léa']]);
    expect(await soonAfter(() => post(1, 'discount', { amount: 100, reason: 'Hardship' }))).toEqual([]);
    expect(await soonAfter(() => post(2, 'offline-payments', { amount: 10_000 }))).toEqual([]);
    expect(await soonAfter(() => post(0, 'remind'))).toEqual([['Reminder Léa']]);
    expect(await soonAfter(() => post(0, 'pay-off'))).toEqual([['Receipt Léa']]);
    expect(await during(() => season.until(8))).toEqual([]);
    expect(await during(() => season.until(10))).toEqual([['Receipt Noé', 'Your Max']]);

    const raise = () => post(1, 'instalments', { dueOn: season.day(1), amount: 777, allowIncrease: true });
    expect(await soonAfter(raise)).toEqual([['Your Max']]);
    expect(await soonAfter(() => post(2, 'cancel'))).toEqual([['Your Noé']]);
    await world.advance({ days: 1 });
    expect(await season.club.captured()).toContain(777);
  });

  it('is not charged for a change whose mail failed, until a person has told it another way', async () => {
    const { season, post } = await family(provider, [[20]]);
    await world.fault('SendEmail', 'lose_reply');
    await post(0, 'instalments', { dueOn: season.day(1), amount: 777, allowIncrease: true });
    await world.advance({ days: 3 });
    const [item, ...others] = await season.club.openReviews();
    expect([item.type, others, await season.club.captured()]).toEqual(['payer_not_told', [], []]);
    await season.club.post(`/review-items/${item.id}/resolve`, { note: 'Phoned' });
    await world.advance({ days: 2 });
    expect(await season.club.captured()).toEqual([777]);
  });
});

it('tells a person when the mail of a change bounces hours later, inside a sibling’s', async () => {
  const { season, plans, post } = await family('spreedly', [[20]]);
  let record: string;
  world.intercept = (services) => ({
    ...services,
    mailer: { send: (mail) => (({ record } = mail), services.mailer.send(mail)) },
  });
  await post(0, 'discount', { amount: 100, reason: 'Hardship' });
  await world.advance({ minutes: 1 });
  await post(1, 'instalments', { dueOn: season.day(9), amount: 777, allowIncrease: true });
  await world.advance({ hours: 3 });
  const tags = { [MAIL_TAG]: [Buffer.from(record).toString('base64url')] };
  await world.sandbox.standIns.ses.publish(
    JSON.stringify({ eventType: 'Bounce', mail: { tags }, bounce: { bounceType: 'Transient' } }),
  );
  await world.advance();
  expect((await season.club.get('/mail?status=undelivered')).data).toHaveLength(2);
  expect(await season.club.openReviews()).toMatchObject([{ type: 'payer_not_told', objectId: plans[1].id }]);
});
