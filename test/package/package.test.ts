import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { SANDBOX_ASSETS } from '#infra/assets.js';
import { deployedSpecs } from '#infra/functions.js';
import { routes } from '#lib/catalog/routes.js';
import { Project, SOURCES } from './project.js';
import { writeSamples } from './samples.js';

const INSTALL_TIME_MS = 600_000;

const TYPED_USE = `
import { createClient, DuesError, type Payment, verifyWebhook } from 'dues';
const club = createClient({ url: '', apiKey: '' }).merchant('demo');
for await (const payment of club.listPayments({ status: 'declined' })) payment satisfies Payment;
const event = verifyWebhook({ body: '', headers: {}, secret: '' });
if (event.type === 'payment.succeeded') event.data.amount satisfies number;
new DuesError('', '').payment?.decline?.message satisfies string | undefined;
// @ts-expect-error: an amount is a number
club.createRefund('id', { amount: '5' });
// @ts-expect-error: a payment needs a customer and a source
club.createPayment({ amount: 5 });
// @ts-expect-error: there is no such status
club.listPayments({ status: 'paid' });
`;

const SYNTH = `
const { App, Stack } = require('aws-cdk-lib');
const { Dues } = require('dues/cdk');
const app = new App({ outdir: 'synth.out' });
new Dues(new Stack(app, 'Platform'), 'Dues', { fixedEgress: true });
app.synth();
`;

describe.each(Object.keys(SOURCES))('installed from %s', (source) => {
  let scratch, project, sandbox, installed;
  const read = (path) => readFileSync(join(project.directory, path), 'utf8');

  beforeAll(async () => {
    scratch = mkdtempSync(join(tmpdir(), 'dues-package-'));
    project = new Project(join(scratch, 'platform'));
    await project.install(await SOURCES[source](join(scratch, 'source')));
    installed = Object.keys(JSON.parse(read('node_modules/.package-lock.json')).packages);
    sandbox = await project.startSandbox();
  }, INSTALL_TIME_MS);

  afterAll(async () => {
    await sandbox?.stop();
    rmSync(scratch, { recursive: true, force: true });
  });

  it('brings no AWS package and no build tool, and its client is one file that imports nothing', async () => {
    expect(installed).toContain('node_modules/dues');
    expect(installed.filter((name) => /aws|constructs|esbuild|tsx|typescript/.test(name))).toEqual([]);
    project.write('alone/client.mjs', read('node_modules/dues/dist/client.js'));
    // Node refuses to read any other file, so any import would fail.
    const permission = process.allowedNodeEnvironmentFlags.has('--permission')
      ? '--permission'
      : '--experimental-permission';
    await project.node([permission, `--allow-fs-read=${project.directory}/alone/`, 'alone/client.mjs']);
    expect(read('alone/client.mjs')).not.toMatch(/@aws-sdk|aws-cdk/);
    expect(read('node_modules/dues/dist/THIRD-PARTY-NOTICES.txt')).toMatch(/^standardwebhooks \d/m);
  });

  it('has a method for every route, for import and for require', async () => {
    const list = `const dues = createClient({ url: 'http://localhost', apiKey: 'key' });
      console.log(Object.keys({ ...dues, ...dues.merchant('demo') }).join())`;
    project.write('methods.mjs', `import { createClient } from 'dues'; ${list}`);
    project.write('methods.cjs', `const { createClient } = require('dues'); ${list}`);
    for (const file of ['methods.mjs', 'methods.cjs']) {
      const methods = (await project.node([file])).trim().split(',');
      expect(methods).toEqual(expect.arrayContaining(routes.map(({ operation }) => operation)));
    }
  });

  it('runs the sandbox with all its assets, and the commands against it', async () => {
    for (const path of [
      '/demo',
      '/docs',
      '/openapi.json',
      ...Object.keys(SANDBOX_ASSETS).map((name) => `/assets/${name}`),
    ]) {
      const response = await fetch(sandbox.url + path);
      expect([path, response.status, (await response.text()).length > 50]).toEqual([path, 200, true]);
    }
    await project.dues(['add-merchant', 'demo', '--name', 'Renamed', '--replace'], sandbox.env);
    expect(await project.dues(['tail', '--count', '1'], sandbox.env)).toContain('merchant.updated');
    expect(await project.dues(['redrive', 'work'], sandbox.env)).toContain('0 waiting');
    expect(await project.dues(['sandbox', '--help'])).toContain('--sportspay-url');
    await expect(project.dues(['tail'], { ...sandbox.env, DUES_API_KEY: 'wrong' })).rejects.toMatchObject({
      exitCode: 1,
    });
  });

  it('has types that stand without any other package', async () => {
    project.link('@types/node');
    project.write('typed.ts', TYPED_USE);
    expect(await project.typeCheck(['typed.ts'])).toBe('');
  });

  it('synthesizes a stack whose functions are the bundles that it ships', async () => {
    project.link('aws-cdk-lib', 'constructs');
    project.write('synth.cjs', SYNTH);
    await project.node(['synth.cjs']);
    const assets = readdirSync(join(project.directory, 'synth.out')).filter((name) => name.startsWith('asset.'));
    const deployed = assets.flatMap((name) =>
      readdirSync(join(project.directory, 'synth.out', name)).includes('index.mjs')
        ? read(`synth.out/${name}/index.mjs`)
        : [],
    );
    for (const [name] of deployedSpecs(false)) {
      expect(deployed.includes(read(`node_modules/dues/dist/cdk/bundles/${name}/index.mjs`)), name).toBe(true);
    }
    expect(read('node_modules/dues/dist/cdk/bundles/pages/assets/dues.js')).not.toBe('');
  });

  // Both installs run the same build, so once is enough.
  if (source !== 'npm pack') return;
  it("keeps the CSV libraries out of the API function's cold start", () => {
    const folder = 'node_modules/dues/dist/cdk/bundles/api';
    const cold = new Set(['index.mjs']);
    for (const name of cold) {
      for (const [, chunk] of read(`${folder}/${name}`).matchAll(/(?:from|import)"\.\/([^"]+)"/g)) cold.add(chunk);
    }
    const withCsv = readdirSync(join(project.directory, folder)).filter((name) =>
      read(`${folder}/${name}`).includes('CSV_INVALID_OPTION'),
    );
    expect([cold.size > 1, withCsv.length]).toEqual([true, 2]);
    expect(withCsv.filter((name) => cold.has(name))).toEqual([]);
  });

  it("runs the README's first program as pasted, in a project of either module type", async () => {
    project.link('tsx');
    const [, code] = /```js\n(.*?)```/s.exec(readFileSync('README.md', 'utf8'));
    const tsx = join(project.directory, 'node_modules/tsx/dist/cli.mjs');
    // As `npm init` leaves it, with no type.
    project.write('new/package.json', '{}');
    for (const [i, args] of [['new/pay.mjs'], ['new/pay.js'], ['pay.js'], [tsx, 'new/pay.ts']].entries()) {
      // Each run is an order of its own, since an order is paid once.
      project.write(args.at(-1), code.replace('1042', `1042-${i}`));
      const returned = await sandbox.pay((await project.node(args, sandbox.env)).trim());
      expect([returned.status, await returned.text()]).toEqual([200, expect.stringContaining('You are registered')]);
    }
  });

  it('type-checks and runs the code samples of the docs', async () => {
    project.link('@types/node', 'aws-cdk-lib', 'constructs');
    const { typed, runnable } = writeSamples(project);
    await project.typeCheck(typed, ['--skipLibCheck']);
    const output = await project.node(['samples/run.js', ...runnable], sandbox.env);
    expect(output.match(/(?<=^ran ).*/gm)).toEqual(runnable);
  });

  // Last, because it moves the clock.
  it('runs the example platform: a payment, a plan, their webhooks and a treasurer', async (test) => {
    cpSync('examples/platform', join(project.directory, 'site'), { recursive: true });
    const site = await project.start(process.execPath, ['site/server.mjs'], { ...sandbox.env, PORT: '0' });
    test.onTestFinished(site.stop);
    const [, url, password] = /at (\S+),.* with (\S+)/.exec(site.line);
    const register = async (id, way) => {
      const body = new URLSearchParams({ id, way, player: 'Sam <b>', email: 'parent@example.com' });
      return (await fetch(`${url}/register`, { method: 'POST', body, redirect: 'manual' })).headers.get('location');
    };
    const pageAfter = async (returned, advanceSeconds) => {
      await sandbox.control('clock', { advanceSeconds });
      return (await fetch(returned.url)).text();
    };

    // The sample season leaves the clock this far ahead.
    await sandbox.control('clock', { advanceSeconds: 39 * 86_400 });
    const checkoutUrl = await register('one', 'full');
    expect(await register('one', 'full')).toBe(checkoutUrl);
    expect(await pageAfter(await sandbox.pay(checkoutUrl), 0)).toContain('Sam &#60;b&#62;: $240.00 of $240.00');
    const returned = await sandbox.pay(await register('two', 'plan'));
    expect(await pageAfter(returned, 3 * 86_400)).toContain('$80.00 of $240.00');
    expect((await fetch(`${url}/webhook`, { method: 'POST', body: '{}' })).status).toBe(400);

    const signIn = (secret) =>
      fetch(`${url}/treasurer`, {
        redirect: 'manual',
        headers: { authorization: `Basic ${btoa(`treasurer:${secret}`)}` },
      });
    expect((await signIn('wrong')).status).toBe(401);
    expect((await signIn(password)).headers.get('location')).toContain(`${sandbox.url}/console#token=`);
  });
});
