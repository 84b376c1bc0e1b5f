import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';

it('stops when only npm is told to', async () => {
  const data = mkdtempSync(join(tmpdir(), 'dues-'));
  // In a process group of its own, so that nothing is left running if this fails.
  const npm = spawn('npm', ['start', '--silent', '--', '--port', '0', '--data', data, '--json'], { detached: true });
  onTestFinished(() => {
    if (npm.stdout.readable) process.kill(-npm.pid, 'SIGKILL');
    rmSync(data, { recursive: true });
  });
  const { url } = JSON.parse(await once(npm.stdout, 'data'));
  npm.kill('SIGTERM');
  // The sandbox holds the other end of this pipe.
  await once(npm.stdout, 'close');
  await expect(fetch(url)).rejects.toThrow('fetch failed');
});
