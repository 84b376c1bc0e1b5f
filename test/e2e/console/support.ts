import axe from 'axe-core';
import { expect, onTestFinished } from 'vitest';
import { useBrowser } from '#test/support/browser.js';

export const PHONE = { viewport: { width: 360, height: 740 }, locale: 'fr-CA' };

/** Opens the console. The test fails on a script error, a CSP violation, or a failed request that it did not expect. */
export function useConsole() {
  const newPage = useBrowser();
  return async (url: string, { expected = [], withTools = false, ...options } = {}) => {
    const page = await newPage({ locale: 'en-CA', ...options });
    page.setDefaultTimeout(20_000);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    // Chromium reports a CSP violation here too.
    page.on(
      'console',
      (message) => message.type() === 'error' && faults.push(`${message.text()} ${message.location().url}`),
    );
    onTestFinished(() => expect(faults).toEqual(expected.map((text) => expect.stringContaining(text))));
    // Runs the script that is deployed, in place of the sandbox's build of it.
    if (!withTools)
      await page.route('**/console-sandbox.js', (route) =>
        route.continue({ url: route.request().url().replace('-sandbox', '') }),
      );
    await page.goto(url);
    return page;
  };
}

export const press = (scope, name: string) => scope.getByRole('button', { name, exact: true }).click();
export const sees = (scope, text: string | RegExp) => scope.getByText(text).first().waitFor();

/** Once the page has loaded: axe-core finds nothing at any level, and nothing sticks out or is squeezed. */
export async function checkPage(page) {
  await page.waitForFunction(() => document.querySelector('h1') && !document.querySelector('.loading'));
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run({ resultTypes: ['violations'], preload: false }));
  const findings = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  const squeezed = await page.$$eval('button', (buttons) =>
    buttons.filter((b) => b.offsetHeight > 2 * b.offsetWidth).map((b) => b.textContent),
  );
  expect([page.url(), findings, overflow, squeezed]).toEqual([page.url(), [], 0, []]);
}

export async function goTo(page, path: string) {
  const drawn = (hash) =>
    new Promise((resolve) => {
      addEventListener('hashchange', () => requestAnimationFrame(resolve), { once: true });
      location.hash = hash;
    });
  await page.evaluate(drawn, `#${path}`);
}
