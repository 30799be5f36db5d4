import { defineConfig } from 'vitest/config';

/** These replace a module, so each needs the source loaded for itself. */
const MOCKING = ['test/prove/waterfall/worked-example.test.ts', 'test/prove/multiplier/soundness.test.ts'];

const COMMON = {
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
      // To load and optimise the source anew for each file would take a third of the time.
      { test: { ...COMMON, name: 'quick', include: ['test/**/*.test.ts'], exclude: MOCKING, isolate: false } },
      { test: { ...COMMON, name: 'mocking', include: MOCKING } },
    ],
  },
});
