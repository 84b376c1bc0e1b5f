// A user's project outside the checkout, with Dues installed in it. npm asks the registry only for what its cache lacks.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';

/** Without what npm and vitest add, which a user's shell would not have. */
const ENV = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(npm_|NODE_(PATH|ENV|OPTIONS)$|VITEST|DUES_)/.test(name)),
  ),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_update_notifier: 'false',
};

export async function run(cwd: string, program: string, args: string[], env = {}) {
  try {
    return (await promisify(execFile)(program, args, { cwd, env: { ...ENV, ...env }, maxBuffer: 1e8 })).stdout;
  } catch (error) {
    throw Object.assign(new Error(`${error.message}${error.stdout}`), { exitCode: error.code });
  }
}

/** The working tree as a clone would have it, with changes that are not yet committed. */
async function copySource(directory: string) {
  const files = (await run('.', 'git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'])).split('\0');
  for (const file of files.filter((path) => existsSync(path))) cpSync(file, join(directory, file));
}

export const SOURCES = {
  async 'npm pack'(directory: string) {
    await copySource(directory);
    symlinkSync(resolve('node_modules'), join(directory, 'node_modules'));
    const [{ filename }] = JSON.parse(await run(directory, 'npm', ['pack', '--json']));
    return join(directory, filename);
  },
  async 'a git URL'(directory: string) {
    await copySource(directory);
    const settings = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', '-c', 'commit.gpgsign=false'];
    for (const args of [['init'], ['add', '.'], [...settings, 'commit', '--no-verify', '-m', 'Test']])
      await run(directory, 'git', args);
    return `git+file://${directory}`;
  },
};

export class Project {
  constructor(readonly directory: string) {}

  async install(source: string) {
    this.write('package.json', JSON.stringify({ name: 'platform', type: 'module', private: true }));
    // The checkout's lock file steers npm to the versions that are in its cache. It drops what is not needed.
    cpSync('package-lock.json', join(this.directory, 'package-lock.json'));
    await run(this.directory, 'npm', ['install', source]);
  }

  /** What a user would install beside Dues. */
  link(...names: string[]) {
    for (const name of names) {
      const path = join(this.directory, 'node_modules', name);
      mkdirSync(dirname(path), { recursive: true });
      if (!existsSync(path)) symlinkSync(resolve('node_modules', name), path);
    }
  }

  write(name: string, text: string) {
    mkdirSync(dirname(join(this.directory, name)), { recursive: true });
    writeFileSync(join(this.directory, name), text);
  }

  node(args: string[], env = {}) {
    return run(this.directory, process.execPath, args, env);
  }

  dues(args: string[], env = {}) {
    return run(this.directory, 'node_modules/.bin/dues', args, env);
  }

  typeCheck(files: string[], flags: string[] = []) {
    // TypeScript's own declarations are half of the work, and none of ours.
    const strict = [
      '--noEmit',
      '--strict',
      '--skipDefaultLibCheck',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      '--types',
      'node',
    ];
    return this.node([resolve('node_modules/typescript/bin/tsc'), ...strict, ...flags, ...files]);
  }

  /** Starts a server, and waits for its first line. */
  async start(program: string, args: string[], env = {}) {
    const child = spawn(program, args, {
      cwd: this.directory,
      env: { ...ENV, ...env },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const exited = once(child, 'exit');
    const failed = exited.then(([code]) => Promise.reject(new Error(`${program} exited with ${code}`)));
    const [line] = await Promise.race([once(createInterface(child.stdout), 'line'), failed]);
    return { line, stop: async () => (child.kill(), (await exited)[0]) };
  }

  async startSandbox() {
    const { line, stop } = await this.start('node_modules/.bin/dues', ['sandbox', '--port', '0', '--json']);
    const { url, apiKey, merchantId } = JSON.parse(line);
    const control = async (name: string, body: object) => {
      const headers = { authorization: `Bearer ${apiKey}` };
      return (await fetch(`${url}/sandbox/${name}`, { method: 'POST', headers, body: JSON.stringify(body) })).json();
    };
    /** Pays a checkout's page, and follows the payer's way back. */
    const pay = async (page: string) =>
      fetch((await control('pay', { url: page, card: '4111111111111111' })).returnUrl);
    return { url, stop, control, pay, env: { DUES_URL: url, DUES_API_KEY: apiKey, DUES_MERCHANT: merchantId } };
  }
}
