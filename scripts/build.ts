// `npm run build`: writes the package to `dist`. npm runs it before packing, and when installing from a git URL.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { assetOptions, SANDBOX_ASSETS } from '#infra/assets.js';
import { buildBundles, ON_NODE } from '#infra/bundles.js';
import { openApiDocument } from '#lib/catalog/openapi/document.js';
import { clientSource } from './client-source.js';
import { declarationsOf } from './declarations.js';

// For a git URL npm runs this twice: after installing the clone's dependencies, and again to pack it. Only the second
// run, which is told the package's source, needs to build.
if (process.env._PACOTE_NO_PREPARE_ && !process.env.npm_package_resolved) process.exit(0);

// Generated afresh, so that the package's client has every route of the package's own functions.
const api = clientSource(openApiDocument('/'));
const currentApi: Plugin = {
  name: 'current-api',
  setup: (hooks) => hooks.onLoad({ filter: /lib[\\/]client[\\/]api\.ts$/ }, () => ({ contents: api, loader: 'ts' })),
};

function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** Bundling copies other people's code, so their licences go with it. */
function noticesFor(inputs: string[]): string {
  const folders = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Record<
      string,
      string
    >;
    const texts = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)(\.|-|$)/i.test(file));
    return [`${name} ${version} (${license})`, ...texts.map((file) => readFileSync(join(folder, file), 'utf8'))].join(
      '\n\n',
    );
  });
  return notices.sort().join(`\n\n${'-'.repeat(80)}\n\n`);
}

const BUILDS: BuildOptions[] = [
  {
    entryPoints: { client: 'lib/client/index.ts' },
    outdir: 'dist',
    format: 'esm',
    target: 'es2022',
  },
  {
    ...ON_NODE,
    entryPoints: { index: 'infra/index.ts' },
    outdir: 'dist/cdk',
    external: ['aws-cdk-lib', 'constructs'],
  },
  {
    ...ON_NODE,
    entryPoints: { main: 'cli/main.ts' },
    outdir: 'dist/cli',
    // Each command loads only its own code.
    splitting: true,
    minifyWhitespace: true,
    // dynalite has a native part. esbuild is never reached, since the assets are built below.
    external: ['dynalite', 'esbuild'],
  },
  ...Object.keys(SANDBOX_ASSETS).map((name) => ({ ...assetOptions(name), outfile: `dist/cli/assets/${name}` })),
];

rmSync('dist', { recursive: true, force: true });
const results = await Promise.all(
  BUILDS.map((options) =>
    build({ ...options, bundle: true, metafile: true, plugins: [currentApi], logLevel: 'error' }),
  ),
);
buildBundles(join(process.cwd(), 'dist/cdk/bundles'));
for (const [path, text] of declarationsOf(['lib/client/index.ts', 'infra/index.ts'], { 'lib/client/api.ts': api })) {
  write(join('dist/types', path), text);
}
// The sandbox holds every function, so these inputs cover the functions' bundles too.
write('dist/THIRD-PARTY-NOTICES.txt', noticesFor(results.flatMap(({ metafile }) => Object.keys(metafile.inputs))));
