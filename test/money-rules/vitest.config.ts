// For Stryker, which must run these tests alone.
import { defineConfig } from 'vitest/config';

export default defineConfig({ test: { include: ['test/money-rules/*.test.ts'], isolate: false } });
