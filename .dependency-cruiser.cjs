const FOUNDATION = '^lib/(core|records|http|gateways|kafka|aws)/';

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });

module.exports = {
  forbidden: [
    forbid('no-cycles', {}, { circular: true }),
    forbid('no-unresolved', {}, { couldNotResolve: true, pathNot: '^aws-lambda$' }),
    forbid('deployed-code-has-no-sandbox', { path: '^(functions|infra|lib|web)/' }, { path: '^(sandbox|cli|test)/' }),
    forbid('lib-is-below-entry-points', { path: '^lib/' }, { path: '^(functions|infra)/' }),
    forbid('foundation-knows-no-feature', { path: FOUNDATION }, { path: '^lib/', pathNot: FOUNDATION }),
    forbid('client-stands-alone', { path: '^lib/client/' }, { pathNot: '^lib/client/|standardwebhooks' }),
    forbid('simulators-stand-alone', { path: '^sandbox/simulators/' }, { path: '^lib/' }),
    forbid(
      'only-records-call-dynamodb-and-sqs',
      { path: '^(cli|lib|functions|web)/', pathNot: '^(lib/records/|cli/redrive.ts)' },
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
