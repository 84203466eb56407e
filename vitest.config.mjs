import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.mjs'],
    globalSetup: 'test/support/managers.mjs',
    // Each end-to-end test starts several real installs, so a few at a time keep the machine busy.
    maxConcurrency: 2,
    testTimeout: 600_000,
  },
});
