// Runs every sample of the API reference as it is shown, each with new objects of its own.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { openApiDocument } from '#lib/catalog/openapi/document.js';
import { createClient } from '#lib/client/index.js';
import { day } from '#test/plans/support.js';
import type { World } from '#test/support/world.js';
import { Reference } from '../../../../web/reference/document.js';
import { CLIENT_SET_UP, clientCallOf, curlOf } from '../../../../web/reference/requests.js';
import { Scene } from './scene.js';

const AsyncFunction = Object.getPrototypeOf(async () => undefined).constructor;

export async function runInShell(command: string, env, cwd = tmpdir()) {
  // Only to see the status. It is the one change to what the page shows.
  const script = `curl() { command curl --silent --noproxy '*' --write-out '\\n%{http_code}' "$@"; }\n${command}`;
  const { stdout } = await promisify(execFile)('bash', ['--norc', '-c', script], {
    cwd,
    env: { PATH: process.env.PATH, ...env },
  });
  const text = stdout.slice(0, stdout.lastIndexOf('\n'));
  const body = text.startsWith('{') ? JSON.parse(text) : undefined;
  const status = Number(stdout.slice(-3));
  return { status, body, refusal: status < 300 ? undefined : body?.code, detail: body?.detail };
}

async function runWithClient(call: string, env, cwd: string) {
  const run = new AsyncFunction(
    'createClient',
    'readFile',
    'process',
    `${CLIENT_SET_UP.replace(/^import.*/gm, '')}\n${call}`,
  );
  return run(createClient, (name) => readFile(join(cwd, name)), { env }).then(
    () => ({ refusal: undefined }),
    (error) => ({ refusal: error.code ?? error.message, detail: error.message }),
  );
}

const WAYS = { curl: [curlOf, runInShell], client: [clientCallOf, runWithClient] };

/** The outcome of each operation, by its name. */
export async function walk(world: World, way: keyof typeof WAYS) {
  const [show, run] = WAYS[way];
  const reference = new Reference(openApiDocument(world.sandbox.url));
  const scene = await Scene.set(world);
  const directory = mkdtempSync(join(tmpdir(), 'dues-samples-'));
  writeFileSync(
    join(directory, 'plans.csv'),
    `Email,Total,Count,First due,Every\npat@example.com,90.00,3,${day(scene.club, 9)},month\n`,
  );
  const outcomes = {};
  try {
    for (const entry of reference.entries.filter(({ method }) => method !== 'event')) {
      const text = show(reference, entry, world.sandbox.now());
      const names = new Set([...text.matchAll(/(?:\$\{|env\.)([A-Z_]+)/g)].map(([, name]) => name));
      outcomes[entry.operationId] = await run(text, await scene.environmentFor(entry.operationId, names), directory);
    }
  } finally {
    rmSync(directory, { recursive: true });
  }
  return outcomes;
}
