import { fileURLToPath } from 'node:url';
import type { BuildOptions } from 'esbuild';

/** What `/assets/{name}` serves, and the file in `web` that it is built from. */
export const ASSETS: Record<string, string> = {
  'page.css': 'page.css',
  'dues.js': 'embed/dues.ts',
  'frame-return.js': 'embed/frame-return.ts',
  'reference.css': 'reference/reference.css',
  'reference.js': 'reference/main.tsx',
};

export function assetOptions(name: string): BuildOptions {
  return {
    entryPoints: [fileURLToPath(new URL(`../web/${ASSETS[name]}`, import.meta.url))],
    bundle: true,
    minify: true,
    format: 'iife',
    target: 'es2020',
  };
}

export async function buildAsset(name: string): Promise<string | undefined> {
  if (!Object.hasOwn(ASSETS, name)) return undefined;
  const { build } = await import('esbuild');
  const { outputFiles } = await build({ ...assetOptions(name), write: false });
  return outputFiles[0]?.text;
}
