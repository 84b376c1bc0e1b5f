import assert from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Runs `npm start` on a new data folder for as long as `use` takes. */
export async function withNpmStart<Result>(use: (started) => Promise<Result>) {
  const data = mkdtempSync(join(tmpdir(), 'dues-bench-'));
  // In a process group of its own, so that the signal reaches the sandbox behind npm.
  const child = spawn('npm', ['start', '--silent', '--', '--port', '0', '--data', data, '--json'], {
    cwd: new URL('../../..', import.meta.url),
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  try {
    const [line] = await Promise.race([once(child.stdout, 'data'), closed]);
    assert.match(String(line), /"url"/);
    return await use({ ...JSON.parse(String(line)), data, pid: child.pid });
  } finally {
    if (child.exitCode === null) process.kill(-child.pid);
    await closed;
    rmSync(data, { recursive: true });
  }
}
