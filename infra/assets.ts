import { fileURLToPath } from 'node:url';

/** What `/assets/{name}` serves, and the file in `web` that it is built from. */
export const ASSETS: Record<string, string> = {
  'page.css': 'page.css',
};

export async function buildAsset(name: string): Promise<string | undefined> {
  if (!Object.hasOwn(ASSETS, name)) return undefined;
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL(`../web/${ASSETS[name]}`, import.meta.url))],
    bundle: true,
    minify: true,
    write: false,
    format: 'iife',
    target: 'es2020',
  });
  return outputFiles[0]?.text;
}
