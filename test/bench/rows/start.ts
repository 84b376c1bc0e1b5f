import assert from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { spread } from '../stats.js';

export const target = '`npm start` is ready within 5 seconds, once installed';

async function secondsUntilReady() {
  const data = mkdtempSync(join(tmpdir(), 'dues-bench-'));
  const start = performance.now();
  // In a process group of its own, so that the signal reaches the sandbox behind npm.
  const child = spawn('npm', ['start', '--silent', '--', '--port', '0', '--data', data, '--json'], {
    cwd: new URL('../../..', import.meta.url),
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  const [line] = await Promise.race([once(child.stdout, 'data'), closed]);
  const seconds = (performance.now() - start) / 1_000;
  if (child.exitCode === null) process.kill(-child.pid);
  await closed;
  rmSync(data, { recursive: true });
  assert.match(String(line), /"url"/);
  return seconds;
}

export async function measure({ small }) {
  const runs = [];
  while (runs.length < (small ? 1 : 5)) runs.push(await secondsUntilReady());
  const seconds = spread(runs);
  return { met: seconds.median < 5, seconds };
}
