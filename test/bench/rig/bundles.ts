import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildBundle } from '#infra/bundles.js';
import { FUNCTIONS } from '#infra/functions.js';
import { bundle } from '#test/support/bundle.js';

/** The functions, and their rivals, built on first use exactly as for a deployment. */
export class Bundles {
  readonly #directory = mkdtempSync(join(tmpdir(), 'dues-bench-'));
  #servers;

  directoryOf(name: string) {
    const directory = join(this.#directory, name);
    const entry = name in FUNCTIONS ? `functions/${name}.ts` : `test/bench/rivals/${name}.ts`;
    if (!existsSync(directory)) buildBundle(entry, directory);
    return directory;
  }

  /** The file of the rig's servers, which every row starts anew. */
  async servers() {
    this.#servers ??= await bundle('test/bench/rig/servers.ts', { splitting: true, external: ['dynalite', 'esbuild'] });
    return this.#servers.file;
  }

  remove() {
    this.#servers?.remove();
    rmSync(this.#directory, { recursive: true });
  }
}
