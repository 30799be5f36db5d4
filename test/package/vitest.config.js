import { defineConfig } from 'vitest/config';

// These tests install packages, so `npm test` leaves them to `npm run test:package`.
export default defineConfig({ test: { include: ['test/package/*.slow.ts'], testTimeout: 900_000 } });
