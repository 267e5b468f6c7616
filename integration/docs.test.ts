/**
 * Runs each complete program in the manual. A comment after `console.log(…);` is what it must print.
 * One that needs a server is marked `<!-- fragment -->`, and left out.
 */
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ROOT, run } from './packed.js';

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
  ...readdirSync(join(ROOT, 'packages')).map((name) => `packages/${name}/README.md`),
].filter((path) => path.endsWith('.md'));
const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

const programs = pages.flatMap((page) =>
  [...textOf(page).matchAll(/(?<!<!-- fragment -->\n\n)^```ts\n(import [^]*?)^```/gm)].map(
    (found, i) => [`${page} ${i + 1}`, found[1]],
  ),
);

// Inside the workspace, so that the programs find its packages.
mkdirSync(join(ROOT, 'build'), { recursive: true });
const scratch = mkdtempSync(join(ROOT, 'build', 'docs-'));
afterAll(() => rmSync(scratch, { recursive: true }));

test.each(programs)('%s', (_name, code) => {
  writeFileSync(join(scratch, 'program.mts'), code);
  const printed = run(scratch, process.execPath, '--import', 'tsx', 'program.mts');
  const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)$/gm)].map((found) => found[1]);
  expect(printed.split('\n')).toEqual(expect.arrayContaining(promised));
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const targets = [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)[^)]*\)/g)].map(
    (found) => found[1],
  );
  expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
});
