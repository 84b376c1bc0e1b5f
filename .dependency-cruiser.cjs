/** The folders of `lib`, from the top down. Each may import only from those after it. */
const LAYERS = [
  'catalog',
  'books',
  'payers',
  'checkouts',
  'plans',
  'payments',
  'cards',
  'mail',
  'reviews',
  'events',
  'accounts',
  'gateways',
  'base',
  'client',
];

const within = (folders) => `^lib/(${folders.join('|')})/`;

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
    forbid('no-unresolved', {}, { couldNotResolve: true, pathNot: '^aws-lambda$' }),
    forbid('deployed-code-has-no-sandbox', { path: '^(functions|infra|lib|web)/' }, { path: '^(sandbox|cli|test)/' }),
    forbid('lib-is-below-entry-points', { path: '^lib/' }, { path: '^(functions|infra)/' }),
    ...LAYERS.map((layer, i) =>
      forbid(
        `${layer}-imports-downward`,
        { path: within([layer]) },
        { path: '^lib/', pathNot: within(LAYERS.slice(i)) },
      ),
    ),
    forbid('every-folder-is-a-layer', { path: '^lib/', pathNot: within(LAYERS) }, {}),
    forbid('only-layers-are-imported', {}, { path: '^lib/', pathNot: within(LAYERS) }),
    forbid('client-stands-alone', { path: '^lib/client/' }, { pathNot: '^lib/client/|standardwebhooks' }),
    forbid('simulators-stand-alone', { path: '^sandbox/simulators/' }, { path: '^lib/' }),
    forbid(
      'only-records-call-dynamodb-and-sqs',
      { path: '^(cli|lib|functions|web)/', pathNot: '^(lib/base/records/|cli/redrive.ts)' },
      { path: '@aws-sdk/(client-dynamodb|client-sqs)' },
    ),
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
