import { type Browser, type BrowserContextOptions, chromium } from 'playwright-core';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { findTool } from './tools.js';

const executablePath = process.env.CHROMIUM_PATH ?? findTool('chromium', 'chromium-browser', 'google-chrome');

/** Use as `describe.runIf(hasBrowser)`. */
export const hasBrowser = executablePath !== undefined;

/** Returns a function that opens a page in a fresh profile, which closes with the test. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    const args = ['--disable-background-networking', '--disable-component-update', '--disable-sync', '--disable-quic'];
    // Nothing but this machine can be resolved.
    args.push('--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost');
    browser = await chromium.launch({ executablePath, args });
  });
  afterAll(() => browser.close());
  return async (options?: BrowserContextOptions) => {
    const context = await browser.newContext(options);
    onTestFinished(() => context.close());
    return context.newPage();
  };
}
