import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { runCli } from '#cli/cli.js';
import type { World } from '#test/support/world.js';

/** Runs the command in this process. Its waits move the sandbox's clock. */
export async function dues(world: World, args: string[], { env = {}, stdin = '', ...io } = {}) {
  const out = [];
  let stderr = '';
  const code = await runCli(args, {
    env: { DUES_URL: world.sandbox.url, DUES_API_KEY: world.sandbox.apiKey, ...env },
    out: (data) => out.push(Buffer.from(data)),
    err: (text) => (stderr += text),
    isTerminal: false,
    readStdin: async () => stdin,
    now: world.sandbox.now,
    sleep: (ms) => world.advance({ seconds: ms / 1000 }),
    fetch,
    ...io,
  });
  const stdout = Buffer.concat(out).toString();
  const lines = args.includes('--json')
    ? stdout
        .split('\n')
        .filter(Boolean)
        .map((line) => JSON.parse(line))
    : [];
  return { code, stdout, stderr, lines, json: lines[0] };
}

export function scratchDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'dues-cli-'));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  return directory;
}
