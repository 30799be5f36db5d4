import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: 'test/global-setup.js',
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: '100%',
    // As in the product's worker: the provers' loops are optimised sooner.
    execArgv: ['--max-inlined-bytecode-size-cumulative=200'],
    // These only catch a hang: no test measures speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
