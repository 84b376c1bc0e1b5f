import { defineConfig } from 'vitest/config';
import { LONG_FILES, SlowFirst } from './test/support/suites.js';

const PACKAGE = 'test/package/*.test.ts';

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'features', include: ['test/**/*.test.ts'], exclude: [...LONG_FILES, PACKAGE] } },
      { extends: true, test: { name: 'long', include: LONG_FILES } },
      { extends: true, test: { name: 'package', include: [PACKAGE] } },
    ],
    // Workers keep their modules between files: loading the AWS SDK again for each would double the run.
    isolate: false,
    maxWorkers: 2,
    sequence: { sequencer: SlowFirst },
    // Nearly all that a request allocates dies young, and a larger nursery collects it less often.
    execArgv: ['--max-semi-space-size=64'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true },
    env: {
      // esbuild, which many tests run, would otherwise spend a fifth of its time collecting garbage.
      GOGC: '400',
      AWS_EC2_METADATA_DISABLED: 'true',
      AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
      CDK_DISABLE_CLI_TELEMETRY: 'true',
      REDOCLY_TELEMETRY: 'off',
      REDOCLY_SUPPRESS_UPDATE_NOTICE: 'true',
    },
  },
});
