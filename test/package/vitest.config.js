import { defineConfig } from 'vitest/config';

// On a loaded machine, even removing an installed folder outlasts the default limit of a hook.
const LIMIT = 900_000;

// These tests install packages, so `npm test` leaves them to `npm run test:package`.
export default defineConfig({ test: { include: ['test/package/*.slow.ts'], testTimeout: LIMIT, hookTimeout: LIMIT } });
