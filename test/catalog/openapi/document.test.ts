import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import axe from 'axe-core';
import { describe, expect, it, onTestFinished } from 'vitest';
import { routes } from '#lib/catalog/routes.js';
import { openReview } from '#lib/reviews/steps.js';
import { hasBrowser, useBrowser } from '#test/support/browser.js';
import { checkEvent, checkReply } from '#test/support/contract.js';
import { useWorld } from '#test/support/world.js';

const world = useWorld();
const served = () => world.must('GET', '/openapi.json', undefined, { key: null });

describe('/openapi.json', () => {
  it('needs no key, and holds every route with its scope', async () => {
    const { paths, servers } = await served();
    expect(servers).toEqual([{ url: world.sandbox.url }]);
    for (const { path, method, operation, scope } of routes) {
      const security = [{ key: scope === 'any' ? [] : [scope] }];
      expect(paths[path][method.toLowerCase()]).toMatchObject({ operationId: operation, security });
    }
  });

  it("has no error and no warning under Redocly's recommended rules", async () => {
    const directory = mkdtempSync(join(tmpdir(), 'dues-openapi-'));
    onTestFinished(() => rmSync(directory, { recursive: true }));
    const file = join(directory, 'openapi.json');
    writeFileSync(file, JSON.stringify(await served()));
    // The project states no licence, so neither does the document.
    const args = ['node_modules/@redocly/cli/bin/cli.js', 'lint', file, '--format=json', '--skip-rule=info-license'];
    const { stdout } = await promisify(execFile)(process.execPath, args).catch((error) => error);
    expect(JSON.parse(stdout).problems).toEqual([]);
  });

  it('describes the events in the log', async () => {
    const club = await world.club();
    await openReview(world.ctx, { merchantId: club.id, type: 'payment_unknown', subject: 'pay_1', summary: 'Look.' });
    const event = (await club.events()).find(({ type }) => type === 'review_item.opened');
    expect(() => checkEvent(event)).not.toThrow();
    expect(() => checkEvent({ ...event, data: { ...event.data, password: 'x' } })).toThrow('password');
  });
});

describe('the check on every reply in these tests', () => {
  it('fails on an undeclared field, a missing one, a wrong type, and an undeclared status or content type', async () => {
    await world.must('POST', '/v1/keys', { name: 'Site', scopes: ['read'] });
    const reply = await world.call('GET', '/v1/keys');
    const [key] = reply.body.data;
    const check = (change) => () => checkReply('GET', '/v1/keys', { ...reply, ...change });
    const withKey = (change) => check({ body: { ...reply.body, data: [{ ...key, ...change }] } });
    expect(withKey({})).not.toThrow();
    expect(withKey({ secretDigest: 'x' })).toThrow('additional properties secretDigest');
    expect(withKey({ name: undefined })).toThrow("required property 'name'");
    expect(withKey({ createdAt: 'yesterday' })).toThrow('date-time');
    expect(check({ status: 418 })).toThrow("not among the route's replies");
    expect(check({ headers: new Headers({ 'content-type': 'text/html' }) })).toThrow('not declared as text/html');
  });

  it('holds refusals to the same standard', async () => {
    const reply = await world.call('GET', '/v1/keys', undefined, { key: null });
    expect(() => checkReply('GET', '/v1/keys', { ...reply, body: { ...reply.body, stack: 'at' } })).toThrow('stack');
  });
});

describe.runIf(hasBrowser)('/docs', () => {
  const openPage = useBrowser();

  it('shows every operation from this origin alone, and can be filtered and unfolded', async () => {
    const page = await openPage();
    const origins = new Set();
    const errors = [];
    page.on('request', (request) => origins.add(new URL(request.url()).origin));
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(`${world.sandbox.url}/docs#createKey`);
    const section = page.locator('#createKey');
    await section.getByText('201 Created').click();
    await section.getByText('Shown once').waitFor();
    const ids = await page.locator('article').evaluateAll((articles) => articles.map(({ id }) => id));
    expect(ids).toEqual(expect.arrayContaining(routes.map(({ operation }) => operation)));

    await page.getByLabel('Filter').fill('revoke an api');
    await expect.poll(() => page.locator('nav div a').allTextContents()).toEqual(['delete Revoke an API key']);
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate('axe.run("nav, #introduction, #createKey")');
    expect(violations.map(({ id }) => id)).toEqual([]);
    expect([...origins]).toEqual([world.sandbox.url]);
    expect(errors).toEqual([]);
  });
});
