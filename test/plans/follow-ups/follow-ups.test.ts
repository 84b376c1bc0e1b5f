import { randomUUID } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { dateIn, daysBetween } from '#lib/base/core/calendar.js';
import { CARDS, customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';
import { day, mirrored, newPlan, pathOf, read, readAs, returnUrl, statuses } from '../support.js';

const world = useWorld();
const FLAKY = '5454545454545454';

/** A plan whose first instalment, due tomorrow, meets this outcome, as does every later try. */
async function failing(outcome, { settings = {}, offsets = [1, 300], ...options } = {}) {
  const club = await world.club(settings);
  const email = `${randomUUID()}@example.com`;
  world.sandbox.sportspay.setCardOutcome(FLAKY, 'approve');
  const created = await newPlan(club, offsets, { card: null, customer: { ...customer, email }, ...options });
  const plan = await club.post(`/plans/${created.id}/card`, { oneTimeToken: await club.oneTimeToken(FLAKY) });
  world.sandbox.sportspay.setCardOutcome(FLAKY, outcome);
  const isTerms = ({ subject }) => /^(Your payment plan|Votre plan de paiement\s):/.test(subject);
  /** All but the terms, which come with each card. */
  const mail = async () =>
    (await world.must('GET', '/sandbox/mail')).data.filter((one) => one.to === email && !isTerms(one));
  const tries = () =>
    world.sandbox.sportspay
      .ledger(club.terminalId)
      .map(({ at }) => daysBetween(plan.instalments[0].dueOn, dateIn(club.merchant.timeZone, at)));
  return { club, plan, mail, tries };
}

it("retries a soft decline on the policy's days, and mails each step once in the merchant's daytime", async () => {
  const { club, plan, mail, tries } = await failing('no_funds', { settings: { timeZone: 'America/Vancouver' } });
  await world.advance({ days: 2 });
  expect((await read(club, plan)).pastDue).toMatchObject({
    amount: 1000,
    decline: { code: 'insufficient_funds' },
    nextStep: { action: 'retry', on: day(club, 1) },
  });
  await world.advance({ days: 20 });
  expect(tries()).toEqual([0, 2, 5, 9, 14]);
  expect(await mirrored(club, plan)).toMatchObject({ status: 'past_due', pastDue: { retries: 4, nextStep: null } });
  const mails = await mail();
  expect(mails.map(({ subject }) => subject.split(' – ')[0])).toEqual([
    'Your payment of $10.00 was declined',
    'Final notice: your payment of $10.00',
  ]);
  const hourOf = ({ sentAt }) =>
    new Date(sentAt).toLocaleString('en-GB', { timeZone: 'America/Vancouver', hour: 'numeric' });
  expect(mails.map(hourOf)).toEqual(['09', '10']);
});

it.each(['expired', 'fraud', 'security_code', 'unlisted'])(
  'never retries %s unattended, but tries a new card',
  async (outcome) => {
    const { club, plan, mail, tries } = await failing(outcome);
    await world.advance({ days: 17 });
    expect(tries()).toEqual([0]);
    expect(await mail()).toHaveLength(2);
    expect(JSON.stringify(await mail())).not.toMatch(/fraud/i);
    if (outcome === 'fraud')
      expect((await club.call('POST', `${pathOf(plan, 0)}/collect`)).body.code).toBe('card_not_retryable');

    readAs(club, { retriesAfterNewCard: outcome.length % 2 === 0 });
    await club.post(`/plans/${plan.id}/card`, { oneTimeToken: await club.oneTimeToken() });
    await world.advance({ days: 2 });
    expect(await mirrored(club, plan)).toMatchObject({ status: 'active', paid: 1000 });
    expect((await club.events()).find(({ type }) => type === 'instalment.paid').detail).toMatchObject({
      recovered: true,
    });
  },
);

it("uses no retry on an outage or on the payer's own tries, and is not stopped by an abandoned page", async () => {
  const { club, plan, tries } = await failing('no_funds');
  await world.advance({ days: 2 });
  const page = () => club.post('/checkouts', { planId: plan.id, instalmentId: plan.instalments[0].id, returnUrl });
  await club.payCheckout(await page(), CARDS.expired);
  await club.call('POST', `${pathOf(plan, 0)}/collect`);
  await page();
  await world.fault('PP', 'outage', 3);
  await world.advance({ days: 3 });
  expect((await read(club, plan)).pastDue.retries).toBe(1);
  world.sandbox.sportspay.setCardOutcome(FLAKY, 'approve');
  await page();
  await world.advance({ days: 3 });
  expect(tries()).toEqual([0, 1, 1, 2, 5]);
  expect((await mirrored(club, plan)).status).toBe('active');
});

it.each([
  ['skip', 'active', ['removed', 'paid', 'scheduled'], 'taken off your plan'],
  ['pause', 'paused', ['declined', 'scheduled', 'scheduled'], 'has been paused'],
  ['cancel', 'canceled', ['removed', 'removed', 'removed'], 'has been canceled'],
])('ends with %s, under a policy that changed after the decline', async (finalAction, status, expected, words) => {
  const { club, plan, mail } = await failing('no_funds', { offsets: [1, 10, 300] });
  await world.advance({ days: 2 });
  await world.must('PUT', `/v1/merchants/${club.id}`, {
    ...club.settings,
    followUp: { retryAfterDays: [3], finalAction },
  });
  await world.advance({ days: 4 });
  world.sandbox.sportspay.setCardOutcome(FLAKY, 'approve');
  await world.advance({ days: 6 });
  const after = await mirrored(club, plan);
  expect([after.status, statuses(after)]).toEqual([status, expected]);
  expect((await mail())[1].text).toContain(words);
});

it('puts an instalment that was declined before its date back on the schedule', async () => {
  const { club, plan, mail, tries } = await failing('no_funds', { offsets: [12, 300] });
  expect((await club.call('POST', `/plans/${plan.id}/pay-off`)).status).toBe(402);
  world.sandbox.sportspay.setCardOutcome(FLAKY, 'approve');
  await world.advance({ days: 14 });
  expect(tries()).toEqual([-12, 0]);
  expect((await mirrored(club, plan)).status).toBe('active');
  expect((await mail()).map(({ subject }) => subject.split(':')[0])).toEqual(['Reminder', 'Receipt']);
});

describe('mail', () => {
  it("is in the payer's language, keeps their text as text, and is sent again only when refused", async () => {
    const { club, mail } = await failing('approve', {
      offsets: [5],
      locale: 'fr',
      description: '<b>Hockey</b>\r\nBcc: x',
    });
    await world.fault('SendEmail', 'rate_limit');
    await world.advance({ days: 7 });
    const [reminder, receipt, ...rest] = await mail();
    expect(reminder.subject).toMatch(/^Rappel : versement de 10,00\s\$ le /);
    expect(receipt.html).toContain('&lt;b&gt;Hockey&lt;/b&gt; Bcc: x');
    expect(rest).toEqual([]);
    expect(JSON.stringify(await club.events())).not.toContain('/plan/');
  });

  it('warns once of a card that expires before the plan ends', async () => {
    const { club, plan, mail } = await failing('approve', { offsets: [300] });
    const [year, month] = day(club, 0).split('-');
    const { url, id } = await club.post('/checkouts', { planId: plan.id, returnUrl });
    await fetch(world.sandbox.sportspay.pay(url, CARDS.approves, { expiry: month + year.slice(2) }).returnUrl, {
      redirect: 'manual',
    });
    expect((await club.get(`/checkouts/${id}`)).status).toBe('complete');
    await world.advance({ days: 4 });
    expect(await mail()).toMatchObject([{ text: expect.stringContaining('your card ending in 1111, which expires') }]);
  });

  it('gives way to an event with the link when there is no sender', async () => {
    const { club, plan, mail } = await failing('approve', { offsets: [300] });
    world.intercept = (services) => ({ ...services, config: { ...services.config, mailSender: undefined } });
    await club.post(`/plans/${plan.id}/remind`);
    expect((await club.call('POST', `/plans/${plan.id}/remind`)).status).toBe(429);
    await world.advance({ days: 1 });
    const notices = (await club.events()).filter(({ type }) => type === 'plan.notice');
    expect(notices).toMatchObject(['reminder', 'terms'].map((notice) => ({ detail: { notice, mailed: false } })));
    expect((await fetch(notices[0].detail.url)).status).toBe(200);
    expect(await mail()).toEqual([]);
  });
});
