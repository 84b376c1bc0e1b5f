import { describe, expect, it } from 'vitest';
import { hasBrowser, useBrowser } from '#test/support/browser.js';
import { CARDS, Club, customer } from '#test/support/club.js';
import { spreedlyClub } from '#test/support/spreedly.js';
import { useWorld } from '#test/support/world.js';

const [CHALLENGED, FAILING] = ['5111220000000009', '5248481111200179'];
const PHONE = { viewport: { width: 360, height: 740 } };

async function enter(page, number: string) {
  await page.frameLocator('#card-number iframe').getByLabel('Card number').fill(number);
  await page.frameLocator('#card-cvv iframe').getByLabel('CVV').fill('123');
}
const answer = (name) => (page) =>
  page.frameLocator('#three-ds-challenge iframe').getByRole('button', { name }).click();

describe.runIf(hasBrowser)('in Chromium', () => {
  const world = useWorld({ withDemo: true });
  const newPage = useBrowser();

  describe('the demo', () => {
    const captured = async () => (await new Club(world, {}, { id: 'demo-europe' }).captured()).length;
    async function choose(way) {
      const page = await newPage(PHONE);
      await page.goto(world.sandbox.url);
      await page.getByRole('button', { name: way }).click();
      await page.getByRole('button', { name: /^Pay €240.00/ }).click({ trial: true });
      return page;
    }
    const cancel = (page) => page.getByRole('button', { name: 'Cancel' }).click();

    it.each([
      ['passes without a challenge', CARDS.approves, false, undefined, 'You are registered'],
      ['passes a challenge', CHALLENGED, false, answer('Allow'), 'You are registered'],
      ['passes a fingerprint and a challenge', CHALLENGED, true, answer('Allow'), 'You are registered'],
      ['fails a challenge', CHALLENGED, false, answer('Deny'), 'could not confirm'],
      ['fails after a fingerprint', FAILING, true, undefined, 'could not confirm'],
      ['is canceled', CHALLENGED, false, cancel, 'was not confirmed'],
    ])('runs 3-D Secure that %s', async (_name, card, bankTakesFingerprint, act, ending) => {
      Object.assign(world.sandbox.spreedly.readings, { bankTakesFingerprint });
      const page = await choose('Confirm with your bank');
      const before = await captured();
      await enter(page, card);
      await page.getByRole('button', { name: 'Pay €240.00', exact: true }).click();
      await act?.(page);
      await page.getByText(ending).waitFor();
      expect((await captured()) - before).toBe(Number(ending === 'You are registered'));
    });

    it('takes an offsite payment, by way of the bank', async () => {
      const page = await choose('Go to your bank');
      const before = await captured();
      await page.getByRole('button', { name: 'Pay €240.00 at your bank' }).click();
      await page.getByRole('button', { name: 'Pay now' }).click();
      await page.getByText('You are registered').waitFor();
      expect(await captured()).toBe(before + 1);
    });
  });

  it.each([
    ['en', /^Pay \$10.00 now/, 'Confirm $10.00 with your bank', 'Your payment went through', [1000]],
    ['fr', /^Ajouter une carte/, 'Confirmez votre carte', 'Votre carte est enregistrée', []],
  ])(
    "the payer's page runs a challenge in %s, under its content security policy",
    async (locale, name, title, thanks, charges) => {
      world.sandbox.spreedly.readings.bankTakesFingerprint = locale === 'fr';
      const club = await spreedlyClub(world, { scaProviderKey: 'provider' });
      const instalments = [{ dueOn: '2027-01-11', amount: 1000 }];
      const { id } = await club.post('/plans', { customer, locale, instalments });
      const page = await newPage(PHONE);
      const errors = [];
      page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
      await page.goto((await club.post(`/plans/${id}/payer-link`)).url);
      await page.getByRole('button', { name }).click();
      await enter(page, CHALLENGED);
      await page.locator('#month').fill('4');
      await page.locator('#year').fill('35');
      await page.locator('#submit').click();
      await page.getByRole('heading', { name: title }).waitFor();
      await page.frameLocator('#three-ds-challenge iframe').getByText('Allow').waitFor();
      expect(await club.captured()).toEqual([]);
      await answer('Allow')(page);
      await page.locator('.note.good', { hasText: thanks }).waitFor();
      expect([await club.captured(), errors]).toEqual([charges, []]);
    },
  );
});
