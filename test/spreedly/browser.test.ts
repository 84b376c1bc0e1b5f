import { describe, expect, it } from 'vitest';
import { hasBrowser, useBrowser } from '../support/browser.js';
import { CARDS, Club } from '../support/club.js';
import { useWorld } from '../support/world.js';

describe.runIf(hasBrowser)("in Chromium, Spreedly's hosted fields", () => {
  const world = useWorld();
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
});
