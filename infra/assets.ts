import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { BuildOptions } from 'esbuild';

/** What `/assets/{name}` serves, and the file in `web` that it is built from. */
export const ASSETS: Record<string, string> = {
  'page.css': 'page.css',
  'payer.css': 'payer/payer.css',
  'card-form.js': 'payer/card-form.ts',
  'confirm.js': 'payer/confirm.ts',
  'dues.js': 'embed/dues.ts',
  'frame-return.js': 'embed/frame-return.ts',
  'console.css': 'console/console.css',
  'console.js': 'console/main.ts',
  'reference.css': 'reference/reference.css',
  'reference.js': 'reference/main.tsx',
};

/** The sandbox serves these too. They are never deployed. */
export const SANDBOX_ASSETS: Record<string, string> = {
  ...ASSETS,
  'console-sandbox.js': 'console/sandbox/main.ts',
  'demo.css': 'demo/demo.css',
  'demo.js': 'demo/demo.ts',
};

export function assetOptions(name: string): BuildOptions {
  return {
    entryPoints: [fileURLToPath(new URL(`../web/${SANDBOX_ASSETS[name]}`, import.meta.url))],
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2020',
  };
}

export async function buildAsset(name: string): Promise<string | undefined> {
  if (!Object.hasOwn(SANDBOX_ASSETS, name)) return undefined;
  // The package ships them beside this module, and has no esbuild.
  const prebuilt = new URL(`assets/${name}`, import.meta.url);
  if (existsSync(prebuilt)) return readFileSync(prebuilt, 'utf8');
  const { build } = await import('esbuild');
  const { outputFiles } = await build({ ...assetOptions(name), write: false });
  return outputFiles[0]?.text;
}
