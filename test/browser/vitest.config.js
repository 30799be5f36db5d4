import { defineConfig } from 'vitest/config';
import quick, { COMMON } from '../../vitest.config.js';

const { globalSetup } = quick.test;

export default defineConfig({ test: { ...COMMON, globalSetup, include: ['test/browser/*.browser.ts'] } });
