import { describe, expect, it } from 'vitest';
import { addDays, dateIn } from '#lib/base/core/calendar.js';
import { CARDS, customer } from '#test/support/club.js';
import { spreedlyClub, tokensOf, watchCalls } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const CHALLENGED = '5111220000000009';
const world = useWorld();

/** A plan of $10 and $20, due in so many days, and its payer's browser. */
async function planDueIn(...days) {
  const club = await spreedlyClub(world, { scaProviderKey: 'provider' });
  const today = dateIn('America/Toronto', world.sandbox.now());
  const instalments = days.map((count, i) => ({ dueOn: addDays(today, count), amount: 1000 * (i + 1) }));
  const plan = await club.post('/plans', { customer, instalments });
  const [link] = (await club.post(`/plans/${plan.id}/payer-link`)).url.split('?');
  const post = (action, form) =>
    fetch(link + action, { method: 'POST', body: new URLSearchParams(form), redirect: 'manual' });
  const waiting = async (query = '?note=confirming') =>
    /paymentId&quot;:&quot;(\w+)/.exec(await (await fetch(link + query)).text())?.[1];
  return {
    club,
    post,
    waiting,
    link,
    read: () => club.get(`/plans/${plan.id}`),
    async payFirst(card) {
      const { spreedlyToken } = await tokensOf(club, card);
      await post('/card-form', {
        spreedlyToken,
        instalmentId: plan.instalments[0].id,
        amount: 1000,
        key: spreedlyToken,
      });
    },
    /** Saves a card without paying. Gives the note that the payer ends on. */
    async save(card, answer = 'allow', waitMinutes = 0) {
      const sent = await post('/card-form', { spreedlyToken: (await tokensOf(club, card)).spreedlyToken });
      const report = async (fields) => (await post('/confirm-card', fields)).json();
      const [, ticket] = sent.headers.get('location').split('ticket=');
      const reply = await report({ ticket, browserInfo: btoa('{}') });
      if (reply.url) return reply.url.split('note=')[1];
      await world.must('POST', '/sandbox/challenge', { transactionToken: reply.nextAction.transactionToken });
      expect((await report(reply.subject)).url).toBeUndefined();
      await world.must('POST', '/sandbox/challenge', { transactionToken: reply.nextAction.transactionToken, answer });
      await world.advance({ minutes: waitMinutes });
      return (await report(reply.subject)).url.split('note=')[1];
    },
    /** Gives the note that the payer ends on. With no answer, the tab is closed at the challenge. */
    async confirm(answer?) {
      const paymentId = await waiting();
      const report = async (fields) => (await post('/confirm', { paymentId, ...fields })).json();
      let reply = await report({ browserInfo: btoa('x'.repeat(2_000)) });
      if (reply.nextAction && answer) {
        await world.must('POST', '/sandbox/challenge', { transactionToken: reply.nextAction.transactionToken, answer });
        reply = await report({ step: 'check' });
      }
      return reply.url?.split('note=')[1];
    },
  };
}

describe("3-D Secure on the payer's page", () => {
  it('authenticates what the payer pays, and not the instalments after it', async () => {
    const { club, link, payFirst, confirm, waiting } = await planDueIn(0, 10);
    const calls = watchCalls(club);
    await payFirst(CHALLENGED);
    expect([await waiting(''), await club.captured()]).toEqual([undefined, []]);
    expect(await (await fetch(link)).text()).toContain('note=confirming">Continue with your bank');
    expect(await confirm('allow')).toBe('paid');
    await world.advance({ days: 11 });
    const sent = calls.filter(({ action }) => action === 'purchase').map(({ body }) => body.transaction);
    expect(sent.map((one) => [one.amount, one.stored_credential_initiator, 'sca_authentication_token' in one])).toEqual(
      [
        [1000, 'cardholder', true],
        [2000, 'merchant', false],
      ],
    );
  });

  it.each([
    ['due', 'fails', 0, 'deny'],
    ['due', 'is abandoned', 0, undefined],
    ['early', 'fails', 3, 'deny'],
    ['early, on a new card,', 'is abandoned', 3, undefined],
  ])(
    'never charges the card unattended after one that is %s %s, and lets the payer try again',
    async (_a, _b, days, answer) => {
      const { club, payFirst, confirm } = await planDueIn(days, 8);
      await payFirst(CHALLENGED);
      expect(await confirm(answer)).toBe(answer && 'not_confirmed');
      await world.advance({ days: 9 });
      expect(await club.captured()).toEqual([]);
      await payFirst(CHALLENGED);
      await confirm('allow');
      expect((await club.captured())[0]).toBe(1000);
    },
  );

  it('gives the plan a card that is only saved once its bank has confirmed it, and not before', async () => {
    const { club, save, read } = await planDueIn(2);
    const calls = watchCalls(club);
    const notes = [await save(CHALLENGED, 'deny'), await save('5248481111200179'), await save(CHALLENGED, 'allow', 16)];
    expect([notes, (await read()).card]).toEqual([['not_confirmed', 'not_confirmed', 'not_finished'], null]);
    expect(await save(CHALLENGED)).toBe('card_saved');
    const verifies = calls.filter(({ action }) => action === 'verify').map(({ body }) => body.transaction);
    expect(verifies).toMatchObject([{ sca_authentication_token: expect.any(String) }]);
    await world.advance({ days: 3 });
    expect(await club.captured()).toEqual([1000]);
  });

  it('ends by itself if the page never runs, and leaves an early instalment to its date', async () => {
    const { club, post, save, waiting } = await planDueIn(3);
    await save(CARDS.approves);
    await post('/pay-off', { amount: 1000, key: 'all' });
    expect(await waiting()).toBeDefined();
    await world.advance({ minutes: 30 });
    expect([await waiting(), await club.captured()]).toEqual([undefined, []]);
    await world.advance({ days: 4 });
    expect(await club.captured()).toEqual([1000]);
  });

  it('asks the bank once for a whole pay-off, and says what follows', async () => {
    const { club, link, post, save, confirm, read } = await planDueIn(5, 40, 70);
    await save(CHALLENGED);
    await post('/pay-off', { amount: 6000, key: 'all' });
    const page = async () => (await fetch(`${link}?note=confirming`)).text();
    expect(await page()).toContain('The other $50.00 is then charged');
    expect(await confirm('allow')).toBe('paid');
    expect([await club.captured(), (await read()).status]).toEqual([[1000, 2000, 3000], 'completed']);
    expect(await page()).not.toContain('yet to confirm');
  });

  it('charges no part of a pay-off that the bank does not confirm, and calls no one late', async () => {
    const { club, link, post, save, confirm } = await planDueIn(5, 40);
    await save(CHALLENGED);
    await post('/pay-off', { amount: 3000, key: 'all' });
    expect(await confirm('deny')).toBe('not_confirmed');
    expect(await (await fetch(link)).text()).not.toContain('Past due');
    await world.advance({ hours: 1 });
    expect(await club.captured()).toEqual([]);
  });

  it('asks again for the next thing that the payer starts', async () => {
    const { post, payFirst, confirm, waiting } = await planDueIn(0, 40);
    await payFirst(CHALLENGED);
    await confirm('allow');
    await post('/pay-off', { amount: 2000, key: 'rest' });
    expect(await waiting()).toBeDefined();
  });

  it('charges nothing if the club cancels the plan during the challenge', async () => {
    const { club, payFirst, confirm, read } = await planDueIn(0);
    await payFirst(CHALLENGED);
    await confirm();
    const [{ nextAction }] = (await club.get('/payments')).data;
    await club.post(`/plans/${(await read()).id}/cancel`);
    await world.must('POST', '/sandbox/challenge', { transactionToken: nextAction.transactionToken, answer: 'allow' });
    await world.advance({ hours: 1 });
    expect([await club.captured(), (await read()).status]).toEqual([[], 'canceled']);
  });

  it("does not let one plan's link act on another payment", async () => {
    const { club, post } = await planDueIn(0);
    const source = { spreedlyToken: (await tokensOf(club, CHALLENGED)).spreedlyToken };
    const { body: other } = await club.charge({ source, browserInfo: btoa('{}') });
    expect((await post('/confirm', { paymentId: other.id, step: 'cancel' })).status).toBe(404);
    expect((await club.get(`/payments/${other.id}`)).status).toBe('processing');
  });
});
