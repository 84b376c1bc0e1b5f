import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build } from 'esbuild';
import { ON_NODE } from '#infra/bundles.js';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** Bundles an entry point that is named from the project's root. A bundle starts much faster than the sources do. */
export async function bundle(entry: string, options: BuildOptions = {}) {
  // Inside the project, so that the bundle finds the packages that it leaves out.
  mkdirSync(join(ROOT, '.cache'), { recursive: true });
  const outdir = mkdtempSync(join(ROOT, '.cache', 'bundle-'));
  const remove = () => rmSync(outdir, { recursive: true });
  try {
    await build({
      ...ON_NODE,
      entryPoints: { index: join(ROOT, entry) },
      outdir,
      outExtension: { '.js': '.mjs' },
      bundle: true,
      logLevel: 'silent',
      ...options,
    });
  } catch (error) {
    remove();
    throw error;
  }
  return { file: join(outdir, 'index.mjs'), remove };
}
