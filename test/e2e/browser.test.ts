import { describe, expect, it } from 'vitest';
import { hasBrowser, useBrowser } from '#test/support/browser.js';
import { CARDS, Club, customer } from '#test/support/club.js';
import { useWorld } from '#test/support/world.js';

describe.runIf(hasBrowser)('in Chromium, with the platform on another origin', () => {
  const world = useWorld({ withDemo: true });
  const newPage = useBrowser();
  const platform = () => world.sandbox.url.replace('127.0.0.1', 'localhost');
  const demoClub = () => new Club(world, {}, { id: world.sandbox.merchantId });

  async function start(way: string) {
    const page = await newPage();
    const before = (await demoClub().ledger()).length;
    await page.goto(platform());
    await page.getByRole('button', { name: way }).click();
    const books = async () => (await demoClub().ledger()).slice(before).map(({ amount, status }) => [amount, status]);
    const heading = async () => {
      await page.waitForURL(`${platform()}/demo/result*`);
      return page.getByRole('heading', { level: 1 }).textContent();
    };
    return { page, books, heading };
  }

  async function pay(scope, card = CARDS.approves) {
    await scope.getByLabel('Card number').fill(card);
    await scope.getByRole('button', { name: /^(Pay|Save)/ }).click();
  }

  it.each([
    [CARDS.approves, 'You are registered', 'captured'],
    [CARDS.noFunds, 'Nothing was charged', 'declined'],
  ])('pays with %s by redirect, in a frame and directly', async (card, expected, onBooks) => {
    for (const way of ['Pay now', 'Pay here', 'Use our card form']) {
      const { page, books, heading } = await start(way);
      if (way === 'Pay now') await page.waitForURL(/HOSTPYMT/);
      await pay(way === 'Pay here' ? page.frameLocator('iframe') : page, card);
      expect([way, await heading(), await books()]).toEqual([way, expected, [[24_000, onBooks]]]);
    }
  });

  it('starts a plan of three, and shows the first instalment paid once the clock has moved', async () => {
    const { page, books, heading } = await start('Pay in three');
    await page.waitForURL(/HOSTPYMT/);
    await pay(page);
    expect([await heading(), await books()]).toEqual(['You are registered', []]);
    await page.getByRole('button', { name: 'Move the clock' }).click();
    await page.getByText('$80.00 of $240.00 paid').waitFor({ timeout: 60_000 });
    expect(await books()).toEqual([[8_000, 'captured']]);
  });

  async function mount(checkout, origin = platform()) {
    const page = await newPage();
    await page.goto(`${origin}/demo`);
    await page.evaluate((given) => {
      globalThis.results = [];
      globalThis.Dues.mount('#frame', given, { onResult: (result) => globalThis.results.push(result) });
    }, checkout);
    return { page, frame: page.frameLocator('iframe'), results: () => page.evaluate(() => globalThis.results) };
  }

  const embedded = (club, body = {}) =>
    club.post('/checkouts', { amount: 100, customer, mode: 'embedded', returnUrl: `${platform()}/demo`, ...body });

  it('takes a result only from its own frame, and lets the page read its checkout', async () => {
    const club = await world.club();
    const checkout = await embedded(club, { locale: 'fr', hide: ['header'] });
    const { page, frame, results } = await mount(checkout);
    const forged = { type: 'dues.checkout', result: { id: checkout.id, status: 'complete' } };
    await frame.locator('body').evaluate((_body, message) => globalThis.parent.postMessage(message, '*'), forged);
    await page.evaluate((message) => globalThis.postMessage(message, '*'), forged);
    await frame.getByRole('button', { name: 'Annuler' }).click();
    await page.waitForFunction(() => globalThis.results.length > 0);
    expect(await results()).toEqual([{ id: checkout.id, status: 'canceled', returnHint: 'canceled' }]);

    const read = async ([url, token]) => (await fetch(url, { headers: { authorization: `Bearer ${token}` } })).json();
    const url = `${world.sandbox.url}/v1/merchants/${club.id}/checkouts/${checkout.id}`;
    expect(await page.evaluate(read, [url, checkout.clientToken])).toMatchObject({ status: 'canceled' });
  });

  it("tells no page but the checkout's own", async () => {
    const club = await world.club({ allowedOrigins: [platform()] });
    const checkout = await embedded(club, { returnUrl: 'http://127.0.0.1:9/elsewhere' });
    const { frame, results } = await mount(checkout);
    await pay(frame);
    await frame
      .locator('#result[data-status=complete]')
      .evaluate(
        (node) =>
          new Promise((loaded) =>
            node.ownerDocument.readyState === 'complete'
              ? loaded(0)
              : globalThis.addEventListener('load', () => loaded(0)),
          ),
      );
    expect([await results(), await club.captured()]).toEqual([[], [100]]);
  });

  it('finds its way back by cookie, inside a frame, when a failure brings no SecureID', async () => {
    world.sandbox.sportspay.readings.failureReturnsSecureId = false;
    const checkout = await embedded(await world.club({ sportspay: { dynamicUrls: false } }));
    const { page, frame, results } = await mount(checkout);
    await pay(frame, CARDS.noFunds);
    await page.waitForFunction(() => globalThis.results.length > 0);
    expect(await results()).toEqual([{ id: checkout.id, status: 'open', returnHint: 'declined' }]);
  });
});
