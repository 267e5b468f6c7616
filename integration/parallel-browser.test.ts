import { createRequire } from 'node:module';
import { beforeAll, expect, test } from 'vitest';
import { answerOf } from './browser.js';

const ISOLATION = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};
const files = new Map();

beforeAll(async () => {
  const fromVitest = createRequire(createRequire(import.meta.url).resolve('vitest/package.json'));
  const { build } = await import(fromVitest.resolve('vite'));
  const { output } = await build({
    root: 'integration/parallel',
    configFile: false,
    logLevel: 'error',
    build: { write: false },
  });
  for (const file of output) files.set(`/${file.fileName}`, file.code ?? file.source);
});

test.each([false, true])('a bundled page solves on Web Workers; isolated: %s', async (isolated) => {
  expect(await answerOf(files, isolated ? ISOLATION : {})).toEqual({ isolated, counts: [92, 24] });
});
