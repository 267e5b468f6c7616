/** What a browser must load: every export, minified and gzipped. */
import { gzipSync } from 'node:zlib';
import { build } from 'rolldown';
import { expect, test } from 'vitest';
import { ROOT } from './packed.js';

const ENTRY = `${ROOT}entry.js`;

test.each([
  [['concert', 'solver'], 90],
  [['all', 'all/worker', 'flatzinc'], 300],
])('%j take at most %i KB', async (names, limit) => {
  const source = names.map((name, i) => `export * as part${i} from '@tutti-cp/${name}';`).join('');
  const { output } = await build({
    input: ENTRY,
    platform: 'browser',
    plugins: [
      {
        name: 'entry',
        resolveId: (id) => (id === ENTRY ? id : null),
        load: (id) => (id === ENTRY ? source : null),
      },
    ],
    write: false,
    output: { minify: true },
  });
  const kilobytes = gzipSync(output.map(({ code }) => code).join(''), { level: 9 }).length / 1000;
  console.log(`${names.join(' + ')}: ${kilobytes.toFixed(1)} KB`);
  expect(output.flatMap(({ imports }) => imports).filter((id) => id.startsWith('node:'))).toEqual(
    [],
  );
  expect(kilobytes).toBeLessThanOrEqual(limit);
});
