import { defineConfig } from 'vitest/config';

/** These replace a module, so each needs the source loaded for itself. */
const MOCKING = ['test/prove/waterfall/worked-example.test.ts', 'test/prove/multiplier/soundness.test.ts'];

export const COMMON = {
  // As in the product's worker: the provers' loops are optimised sooner.
  execArgv: ['--max-inlined-bytecode-size-cumulative=200'],
  // These only catch a hang: no test measures speed.
  testTimeout: 120_000,
  hookTimeout: 120_000,
  unstubEnvs: true,
};

export default defineConfig({
  test: {
    globalSetup: 'test/global-setup.js',
    // The default leaves a core idle, which is half of a small machine.
    maxWorkers: '100%',
    projects: [
      // So the source is loaded and optimised once for each worker, and not for each file.
      { test: { ...COMMON, name: 'quick', include: ['test/**/*.test.ts'], exclude: MOCKING, isolate: false } },
      { test: { ...COMMON, name: 'mocking', include: MOCKING } },
    ],
  },
});
