import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const root = fileURLToPath(new URL('.', import.meta.url));

/** Unit tests. They import the packages' sources; only the programs they start need a build. */
export default defineConfig({
  resolve: {
    alias: [
      { find: /^tutti-cp$/, replacement: `${root}packages/all/src/index.ts` },
      { find: /^#(files|threads)$/, replacement: `${root}packages/parallel/src/node/$1.ts` },
      { find: /^@tutti-cp\/solver$/, replacement: `${root}packages/solver/src/node/index.ts` },
      {
        find: /^@tutti-cp\/(?!tools\/|.*\.json$)([^/]+)(\/.+)?$/,
        replacement: `${root}packages/$1/src$2/index.ts`,
      },
    ],
  },
  test: {
    include: ['{packages,examples}/*/test/**/*.test.ts', '{examples,tools}/test/**/*.test.ts'],
    testTimeout: 120_000,
    maxWorkers: '100%',
    // To load the sources anew for each file would double the time.
    isolate: false,
  },
});
