import { describe, expect, it } from 'vitest';
import { hasBrowser, useBrowser } from '#test/support/browser.js';
import { CARDS, Club, customer } from '#test/support/club.js';
import { spreedlyClub, tokensOf, watchCalls } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

describe.runIf(hasBrowser)("in Chromium, Spreedly's hosted fields", () => {
  const world = useWorld({ withDemo: true });
  const newPage = useBrowser();

  async function enter(page, number: string) {
    await page.frameLocator('#card-number iframe').getByLabel('Card number').fill(number);
    await page.frameLocator('#card-cvv iframe').getByLabel('CVV').fill('123');
  }

  it('take a payment on the demo page, after a mistyped and a refused card, and no number reaches Dues', async () => {
    const page = await newPage();
    const sent = [];
    page.on('request', (request) => request.url().startsWith(world.sandbox.url) && sent.push(request.postData()));
    await page.goto(world.sandbox.url);
    await page.getByRole('button', { name: 'Use hosted fields' }).click();
    const payWith = async (number, year) => {
      await enter(page, number);
      await page.getByLabel('Expiry year').fill(year);
      await page.getByRole('button', { name: 'Pay $240.00' }).click();
    };
    await payWith('4111111111111112', '2035');
    await page.getByText('Invalid card number').waitFor();
    await payWith(CARDS.approves, '2020');
    await page.getByText('Year is expired').waitFor();
    await payWith(CARDS.approves, '35');
    await page.getByRole('heading', { name: 'You are registered' }).waitFor();
    expect(await new Club(world, {}, { id: world.sandbox.merchantId }).captured()).toEqual([24_000]);
    expect(sent.join()).toContain('spreedlyToken');
    expect(sent.join()).not.toContain('411111');
  });

  it('do not run if the script is not the pinned one, and the payer is told', async () => {
    const club = await spreedlyClub(world);
    const { id } = await club.post('/plans', { customer, instalments: [{ dueOn: '2027-03-01', amount: 2000 }] });
    const page = await newPage({ viewport: { width: 360, height: 740 } });
    const script = { body: "document.title = 'ran'", contentType: 'text/javascript' };
    await page.route('**/checkout/sdk/**', (route) =>
      route.fulfill({ ...script, headers: { 'access-control-allow-origin': '*' } }),
    );
    await page.goto(`${(await club.post(`/plans/${id}/payer-link`)).url}/card-form?lang=fr`);
    await page.getByText('Le service de paiement ne répond pas').waitFor();
    expect(await page.title()).not.toBe('ran');
  });

  it("let a payer on a phone try the plan's card, pay with another, and change it again", async () => {
    const club = await spreedlyClub(world);
    const source = { spreedlyToken: (await tokensOf(club, CARDS.savesButDeclines)).spreedlyToken };
    const { id: paymentMethodId } = await club.post('/payment-methods', { customer, source });
    const instalments = [
      { dueOn: '2027-01-11', amount: 1000 },
      { dueOn: '2027-03-01', amount: 2000 },
    ];
    const { id } = await club.post('/plans', { customer, paymentMethodId, instalments });
    await world.advance({ hours: 2 });
    const calls = watchCalls(club);
    const page = await newPage({ viewport: { width: 360, height: 740 } });
    const press = (name) => page.getByRole('button', { name, exact: typeof name === 'string' }).click();
    const submit = async (number, button) => {
      await enter(page, number);
      await page.getByLabel('Expiry month').fill('4');
      await page.getByLabel('Expiry year').fill('35');
      await press(button);
    };
    await page.goto((await club.post(`/plans/${id}/payer-link`)).url);
    await press('Pay $10.00 now');
    await press(/^Pay \$10.00 with/);
    await page.getByText('The card was declined').waitFor();
    await press('Pay $10.00 now');
    await submit(CARDS.approves, 'Pay $10.00 now');
    await page.getByText('Your payment went through').waitFor();
    expect(calls.at(-1).body.transaction.stored_credential_initiator).toBe('cardholder');
    await press('Change card');
    await submit(CARDS.expired, 'Save this card');
    await page.getByText('The card was declined').waitFor();
    await press('Change card');
    await submit('5555555555554444', 'Save this card');
    await page.getByText('Your card is saved').waitFor();
    expect([await club.captured(), await club.get(`/plans/${id}`)]).toMatchObject([
      [1000],
      { status: 'active', card: { last4: '4444' } },
    ]);
  });
});
