import { defineConfig } from 'vitest/config';

/** Integration tests. They use the built packages and outside programs such as MiniZinc. */
export default defineConfig({
  test: {
    include: ['integration/**/*.test.ts'],
    testTimeout: 180_000,
    maxWorkers: '100%',
    hookTimeout: 300_000,
    server: { deps: { external: [/\/packages\/[^/]+\/dist\//] } },
  },
});
