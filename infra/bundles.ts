import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as esbuild from 'esbuild';
import { assetOptions, ASSETS } from './assets.js';
import { functionSpecs } from './functions.js';

const fromHere = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** CommonJS packages inside an ES module still call `require` for Node's own modules. */
const BANNER =
  "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);";

export const ON_NODE: esbuild.BuildOptions = {
  format: 'esm',
  platform: 'node',
  target: 'node20',
  // The SDK's ES modules can be tree-shaken; its CommonJS build cannot.
  mainFields: ['module', 'main'],
  banner: { js: BANNER },
};

/**
 * Writes one folder for each function, holding its `index.mjs`. Each is built alone: chunks shared between functions
 * would make every one load code that only the others use.
 */
export function buildBundles(directory: string): void {
  // Required here, because the package ships its bundles and does not need esbuild.
  const { buildSync } = createRequire(import.meta.url)('esbuild') as typeof esbuild;
  for (const [name, { trigger }] of functionSpecs) {
    buildSync({
      absWorkingDir: fromHere('..'),
      entryPoints: { index: `functions/${name}.ts` },
      outdir: join(directory, name),
      outExtension: { '.js': '.mjs' },
      bundle: true,
      minify: true,
      // Keeps what is imported lazily out of the cold start.
      splitting: true,
      ...ON_NODE,
      logLevel: 'error',
    });
    if (trigger.type !== 'http' || !trigger.prefixes.includes('/')) continue;
    for (const asset of Object.keys(ASSETS)) {
      buildSync({ ...assetOptions(asset), outfile: join(directory, name, 'assets', asset) });
    }
  }
}

let built: string | undefined;

/**
 * The `bundles` folder beside this module, which the package ships. A checkout has none, and builds them into the
 * app's output directory, once for all the stacks of a process.
 */
export function bundlesDirectory(outdir: string): string {
  const prebuilt = fromHere('bundles');
  if (existsSync(prebuilt)) return prebuilt;
  if (built === undefined || !existsSync(built)) {
    const directory = resolve(outdir, 'dues-bundles');
    rmSync(directory, { recursive: true, force: true });
    buildBundles(directory);
    built = directory;
  }
  return built;
}
