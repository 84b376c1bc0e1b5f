import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { buildBundle } from '#infra/bundles.js';
import { FUNCTIONS } from '#infra/functions.js';

/** The functions, and their rivals, built on first use exactly as for a deployment. */
export class Bundles {
  readonly #directory = mkdtempSync(join(tmpdir(), 'dues-bench-'));

  directoryOf(name: string) {
    const directory = join(this.#directory, name);
    const entry = name in FUNCTIONS ? `functions/${name}.ts` : `test/bench/rivals/${name}.ts`;
    if (!existsSync(directory)) buildBundle(entry, directory);
    return directory;
  }

  remove() {
    rmSync(this.#directory, { recursive: true });
  }
}
