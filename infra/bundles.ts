import { existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as esbuild from 'esbuild';
import { ASSETS, assetOptions } from './assets.js';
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
  // The Kafka client's usual entry reads a WebAssembly file from beside itself.
  alias: { '@platformatic/wasm-utils': '@platformatic/wasm-utils/bundled' },
};

// Required on use, because the package ships its bundles and does not need esbuild.
const build = (options: esbuild.BuildOptions): void =>
  void (createRequire(import.meta.url)('esbuild') as typeof esbuild).buildSync(options);

/** Writes `index.mjs` for an entry point, which is named from the project's root. */
export function buildBundle(entry: string, outdir: string): void {
  build({
    absWorkingDir: fromHere('..'),
    entryPoints: { index: entry },
    outdir,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    minify: true,
    // Keeps what is imported lazily out of the cold start.
    splitting: true,
    ...ON_NODE,
    logLevel: 'error',
  });
}

/**
 * Writes one folder for each function. Each is built alone: chunks shared between functions would make every one load
 * code that only the others use.
 */
export function buildBundles(directory: string): void {
  for (const [name, { trigger }] of functionSpecs) {
    buildBundle(`functions/${name}.ts`, join(directory, name));
    if (trigger.type !== 'http' || !trigger.prefixes.includes('/')) continue;
    for (const asset of Object.keys(ASSETS)) {
      build({ ...assetOptions(asset), outfile: join(directory, name, 'assets', asset) });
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
