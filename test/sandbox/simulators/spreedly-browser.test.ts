/* global window, Spreedly, SpreedlyExpressCheckout, SpreedlyHostedFields, SpreedlyStripeAPM */
import { generateKeyPairSync } from 'node:crypto';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { listen } from '#sandbox/simulators/listen.js';
import { OFFSITE, signedValues, startSpreedly, VISA } from './spreedly-harness.js';

const executablePath = process.env.PATH.split(delimiter)
  .map((directory) => join(directory, 'chromium'))
  .find(existsSync);

describe.skipIf(executablePath === undefined && !process.env.DUES_REQUIRE_TOOLS)(
  'the browser libraries',
  { timeout: 60_000 },
  () => {
    const { privateKey, publicKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    let browser;
    beforeAll(async () => {
      browser = await chromium.launch({ executablePath });
    }, 60_000);
    afterAll(() => browser.close());

    async function openShop(library) {
      const spreedly = await startSpreedly();
      const { simulator, environment, world } = spreedly;
      const publicKeyPem = publicKey.export({ type: 'spki', format: 'pem' });
      simulator.addEnvironment({ ...environment, certificate: { token: 'CERT', publicKeyPem } });
      const html = `<!doctype html><div id="number"></div><div id="cvv"></div><script src="${simulator.origin}${library}"></script>`;
      const shop = await listen(async () => new Response(html, { headers: { 'content-type': 'text/html' } }));
      const page = await browser.newPage();
      onTestFinished(() => page.close().then(shop.close));
      await page.goto(shop.url);
      const fill = (frame, label, text) => page.frameLocator(`#spreedly-${frame}-frame`).getByLabel(label).fill(text);
      return { ...spreedly, page, fill, shop, auth: signedValues(privateKey, world.now) };
    }

    it('Hosted Fields checks the number, tokenizes from its frames, and cannot reuse the nonce', async () => {
      const { page, fill, auth, simulator } = await openShop('/checkout/sdk/stable/index.js');
      await page.evaluate(async (auth) => {
        window.fields = new SpreedlyHostedFields(auth);
        window.fields.inAppElements({ number: { containerId: 'number' }, cvv: { containerId: 'cvv' } });
        await new Promise((resolve) => window.fields.on('ready', resolve));
      }, auth);
      const submit = () =>
        page.evaluate(
          () =>
            new Promise((resolve) => {
              for (const event of ['tokenGenerated', 'error']) window.fields.on(event, resolve);
              window.fields.submit({ full_name: 'Test Payer', month: '04', year: '2030' });
            }),
        );
      await fill('number', 'Card number', '4111111111111112');
      expect(await submit()).toBe('Invalid card number');
      await fill('number', 'Card number', '4111 1111 1111 1111');
      await fill('cvv', 'CVV', '123');
      const { token } = (await submit()).tokenResponse.payment_method;
      expect((await submit()).errors[0].key).toBe('errors.replayed_tokenization_nonce');
      expect(simulator.paymentMethods('env')).toMatchObject([{ token, number: VISA, month: 4, cvvHeld: true }]);
    });

    it('Express Checkout submits its own form', async () => {
      const { page, fill, auth, simulator } = await openShop('/checkout/elements/stable/express-checkout.js');
      await page.evaluate((auth) => {
        const checkout = new SpreedlyExpressCheckout(auth);
        window.result = new Promise((resolve) => checkout.on('tokenGenerated', resolve));
        checkout.expressCheckout({ uiConfig: { textConfig: { submitBtnText: 'Register' } } });
      }, auth);
      const entries = { Name: 'Test Payer', 'Card number': VISA, month: '4', year: '2030', CVV: '123' };
      for (const [label, text] of Object.entries(entries)) await fill('form', label, text);
      await page.frameLocator('iframe').getByRole('button', { name: 'Register' }).click();
      const { token } = (await page.evaluate(() => window.result)).tokenResponse.payment_method;
      expect(simulator.paymentMethods('env')).toMatchObject([{ token, number: VISA }]);
    });

    it('iFrame v1 recaches a CVV', async () => {
      const { page, fill, auth, simulator, api } = await openShop('/iframe/iframe-v1.min.js');
      const token = simulator.tokenize('env', VISA, { verification_value: '' });
      await api('PUT', `/payment_methods/${token}/retain`);
      await page.evaluate(
        ([auth, token]) => {
          Spreedly.init('env', { ...auth, certificateToken: 'CERT', numberEl: 'number', cvvEl: 'cvv' });
          Spreedly.setRecache(token, { card_type: 'visa', last_four_digits: '1111' });
        },
        [auth, token],
      );
      await fill('cvv', 'CVV', '321');
      const recached = await page.evaluate(
        () =>
          new Promise((resolve) => {
            for (const event of ['recache', 'errors']) Spreedly.on(event, resolve);
            Spreedly.recache();
          }),
      );
      expect(recached).toBe(token);
      expect(simulator.paymentMethods('env')).toMatchObject([{ cvvHeld: true }]);
    });

    it('the offsite element leads to the bank and back', async () => {
      const { page, pay, shop, books } = await openShop('/checkout/sdk/stable/index.js');
      const { token, gateway_specific_response_fields } = (await pay({ ...OFFSITE, redirect_url: shop.url }))
        .transaction;
      await page.evaluate((options) => void new SpreedlyStripeAPM(options).confirmPayment(), {
        transactionToken: token,
        clientSecret: gateway_specific_response_fields.stripe_payment_intents.client_secret,
      });
      await page.getByRole('button', { name: 'Pay now' }).click();
      await page.waitForURL(`${shop.url}/?transaction_token=${token}`);
      expect(books()).toEqual(['charge 1000 captured']);
    });
  },
);
