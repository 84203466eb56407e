import { defineConfig } from 'vitest/config';

/** These replace a module, a stream or a variable, or count on what a module has not done yet. */
const ALONE = ['test/unit/{cache,platforms,registry,waiting}.test.mjs'];

export default defineConfig({
  test: {
    tags: [
      { name: 'rest', description: 'npm test leaves it to npm run test:rest.' },
      { name: 'records', description: 'It makes a recording, or compares one.' },
    ],
    maxWorkers: '100%',
    testTimeout: 600_000,
    // A worker loads the source once, and not again for each file.
    isolate: false,
    projects: [
      {
        extends: true,
        test: { name: 'unit', include: ['test/unit/**/*.test.mjs'], exclude: ALONE },
      },
      { extends: true, test: { name: 'unit-alone', include: ALONE, isolate: true } },
      {
        extends: true,
        test: {
          name: 'e2e',
          include: ['test/e2e/*.test.mjs'],
          globalSetup: ['test/support/managers.mjs', 'test/support/run-folder.mjs'],
          // Each test starts several real installs, so two in a worker keep its core busy.
          maxConcurrency: 2,
          // Node 20 aborts, very rarely, if pnpm exits just as one of its workers starts to unpack.
          retry: { count: 1, condition: /Assertion failed: init_done_ && "close before init"/ },
        },
      },
    ],
  },
});
