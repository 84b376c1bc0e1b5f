// The simulation runs from a bundle. That is faster than a loader, and lets a bug be planted without touching a file.
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import type { PlantedBug } from './planted-bugs.js';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

function planting({ file, find, replace }: PlantedBug) {
  const source = readFileSync(join(ROOT, file), 'utf8');
  const parts = source.split(find);
  if (parts.length !== 2) throw new Error(`A planted bug needs this text exactly once in ${file}: ${find}`);
  const load = ({ path }) =>
    relative(ROOT, path) === file ? { contents: parts.join(replace), loader: 'ts' } : undefined;
  return { name: 'planted-bug', setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, load) };
}

/** Hands `use` the path of a worker that runs seeds, and removes it afterwards. */
export async function withBundle<Result>(bug: PlantedBug | undefined, use: (file: string) => Promise<Result>) {
  // Inside the project, so that the bundle finds the packages.
  mkdirSync(join(ROOT, '.cache'), { recursive: true });
  const directory = mkdtempSync(join(ROOT, '.cache', 'simulation-'));
  const outfile = join(directory, 'worker.mjs');
  try {
    await build({
      entryPoints: [join(ROOT, 'test/simulation/worker.ts')],
      outfile,
      bundle: true,
      format: 'esm',
      platform: 'node',
      target: 'node20',
      packages: 'external',
      logLevel: 'silent',
      plugins: bug ? [planting(bug)] : [],
    });
    return await use(outfile);
  } finally {
    rmSync(directory, { recursive: true });
  }
}
