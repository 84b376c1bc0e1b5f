// The code samples of the README and the docs. CONTRIBUTING.md states the convention.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { transformSync } from 'esbuild';
import type { Project } from './project.js';

const FENCE = /^( *)```(ts|typescript|js|javascript)\b *(.*)\n([\s\S]*?)^\1```/gm;
const MARKS = ['', 'no-run', 'browser'];

function findSamples() {
  const pages = ['README.md', ...readdirSync('docs', { recursive: true }).map((name) => `docs/${name}`)];
  return pages
    .filter((page) => page.endsWith('.md') && existsSync(page))
    .flatMap((page) => {
      const text = readFileSync(page, 'utf8');
      return [...text.matchAll(FENCE)].map(({ 2: language, 3: mark, 4: code, index }) => {
        const name = `${page.replace(/\W/g, '-')}-line-${text.slice(0, index).split('\n').length}`;
        if (!MARKS.includes(mark)) throw new Error(`${name} has the unknown mark ${mark}`);
        return { name, mark, code, isTyped: language.startsWith('t') };
      });
    });
}

/** What a sample may use without declaring it. Each sample gets its own. */
const GIVEN = `
import { App, aws_certificatemanager, aws_route53, aws_sns, Stack } from 'aws-cdk-lib';
import { createClient } from 'dues';

export async function given() {
  const { DUES_URL: url = '', DUES_API_KEY: apiKey = '' } = process.env;
  const dues = createClient({ url, apiKey });
  const club = dues.merchant('demo');
  const newToken = async () => {
    const body = JSON.stringify({ merchantId: 'demo', card: '4111111111111111' });
    const response = await fetch(url + '/sandbox/tokens', { method: 'POST', headers: { authorization: 'Bearer ' + apiKey }, body });
    return ((await response.json()) as { oneTimeToken: string }).oneTimeToken;
  };
  const customer = { email: 'parent@example.com', name: 'Pat Parent' };
  const payment = await club.createPayment({ amount: 24000, customer, source: { oneTimeToken: await newToken() } });
  const stack = new Stack(new App({ outdir: 'cdk.out' }), 'Platform');
  return {
    dues, club, customer, payment, stack,
    oneTimeToken: await newToken(),
    certificate: new aws_certificatemanager.Certificate(stack, 'Certificate', { domainName: 'pay.example.com' }),
    hostedZone: new aws_route53.HostedZone(stack, 'Zone', { zoneName: 'example.com' }),
    alarmTopic: new aws_sns.Topic(stack, 'Alarms'),
  };
}

type Given = Awaited<ReturnType<typeof given>>;
declare global {
${['dues', 'club', 'customer', 'payment', 'stack', 'oneTimeToken', 'certificate', 'hostedZone', 'alarmTopic']
  .map((name) => `  const ${name}: Given['${name}'];`)
  .join('\n')}
}`;

const RUNNER = `
import { given } from './given.js';
for (const name of process.argv.slice(2)) {
  Object.assign(globalThis, await given());
  await import('./' + name + '.js').catch((cause) => Promise.reject(new Error(name + ' failed', { cause })));
  console.log('\\nran ' + name);
}`;

/** Returns the files to type-check and the samples to run. Every sample is at least parsed. */
export function writeSamples(project: Project) {
  const samples = findSamples();
  for (const { name, code } of [...samples, { name: 'given', code: GIVEN }, { name: 'run', code: RUNNER }]) {
    project.write(`samples/${name}.ts`, `${code}\nexport {};\n`);
    project.write(`samples/${name}.js`, transformSync(code, { loader: 'ts', sourcefile: name }).code);
  }
  const typed = samples.filter(({ isTyped, mark }) => isTyped && mark !== 'browser');
  return {
    typed: ['given', ...typed.map(({ name }) => name)].map((name) => `samples/${name}.ts`),
    runnable: samples.filter(({ mark }) => mark === '').map(({ name }) => name),
  };
}
