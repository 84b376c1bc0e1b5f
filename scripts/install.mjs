// Installs the dependencies when they are missing or differ from the lock file, so a fresh clone needs only Node.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);
const readJson = (path) => JSON.parse(readFileSync(new URL(path, root), 'utf8'));

const { dependencies, devDependencies } = readJson('package.json');
const isInstalled = ([name, version]) =>
  existsSync(new URL(`node_modules/${name}/package.json`, root)) &&
  readJson(`node_modules/${name}/package.json`).version === version;
// npm writes this file last, so it is missing after an interrupted install.
const finished = existsSync(new URL('node_modules/.package-lock.json', root));

if (!finished || !Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) {
  process.stderr.write('Installing dependencies...\n');
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts', {
    cwd: root,
    shell: true,
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status !== 0) process.exit(status ?? 1);
}
