/**
 * Distributions lag behind MiniZinc by years, so the library is also compiled by the WebAssembly
 * build in the npm package `minizinc`. That runs only in a browser, and Tutti solves what it writes.
 */
import { execFileSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { chromium } from 'playwright-core';
import { preview } from 'vite';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { FZN_TUTTI, MINIZINC, TUTTI, sandbox } from './cli-setup.js';
import { DEFINITION, PASSED_THROUGH, SIMPLIFIED_LATE, VARIABLES } from './minizinc-models.js';

const { folder, run, write, node } = sandbox();
const files = {};
let server, browser, page;

beforeAll(async () => {
  expect(node(TUTTI, 'minizinc', 'install', '--dir', folder).status).toBe(0);
  const installed = JSON.parse(readFileSync(`${folder}/tutti.msc`, 'utf8'));
  files['tutti.msc'] = JSON.stringify({ ...installed, mznlib: './mznlib' });
  for (const name of readdirSync(installed.mznlib)) {
    files[`mznlib/${name}`] = readFileSync(`${installed.mznlib}/${name}`, 'utf8');
  }
  server = await preview({
    configFile: false,
    logLevel: 'error',
    build: { outDir: 'node_modules/minizinc/dist' },
    preview: { host: '127.0.0.1', port: 0 },
  });
  browser = await chromium.launch({
    executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim(),
    args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
  });
  page = await browser.newPage();
  // Any page of the server will do, to give the workers their origin.
  await page.goto(`${server.resolvedUrls.local[0]}minizinc.js`);
  await page.addScriptTag({ url: 'minizinc.js' });
});

afterAll(async () => {
  await browser?.close();
  await server?.close();
});

/** The FlatZinc of a model that compiles with no error, and no warning. */
async function compile(text) {
  const { flatZinc, messages } = await page.evaluate(
    async ([files, text]) => {
      const model = new globalThis.MiniZinc.Model();
      for (const [name, contents] of Object.entries(files)) model.addFile(name, contents, false);
      model.addString(text);
      const options = { solver: './tutti.msc', 'warn-non-authoritative-names': true };
      const compilation = model.compile({ options });
      const messages = [];
      for (const type of ['error', 'warning', 'stderr']) {
        compilation.on(type, (message) => messages.push(JSON.stringify(message)));
      }
      const flatZinc = await Promise.resolve(compilation).catch(() => undefined);
      return { flatZinc, messages };
    },
    [files, text],
  );
  expect(messages).toEqual([]);
  expect(flatZinc).not.toMatch(DEFINITION);
  return flatZinc;
}

const solve = (flatZinc) => node(FZN_TUTTI, write('flat.fzn', flatZinc)).stdout;

test('the compiler is of version 2.10 or later', async () => {
  const banner = await page.evaluate(() => globalThis.MiniZinc.version());
  const [major, minor] = /version (\d+)\.(\d+)/.exec(banner).slice(1).map(Number);
  expect(major * 100 + minor).toBeGreaterThanOrEqual(210);
});

// Each compilation starts a new worker, which is slow, so one model has all the constraints.
test("the globals are passed through, and the installed MiniZinc's definitions hold", async () => {
  const parts = [...PASSED_THROUGH.map(([, each]) => `constraint ${each};`), ...SIMPLIFIED_LATE];
  // FlatZinc's output has no name for `x`, whose indices start at 0.
  const declarations = `${VARIABLES} array [1..3] of var 0..3: z; constraint z = array1d(x);`;
  const apart = parts.map((part, i) => `${declarations} ${part}`.replace(/\b[xyzb]\b/g, `$&${i}`));
  const text = ['include "globals.mzn";', ...apart].join('\n');
  const flatZinc = await compile(text);
  for (const [builtin] of PASSED_THROUGH) expect(flatZinc).toContain(`constraint ${builtin}(`);

  const [solution, rest] = solve(flatZinc).split('----------');
  expect(rest).toBe('\n');
  const values = solution.match(/^[yzb]\d+ = .*$/gm);
  expect(values).toHaveLength(3 * parts.length);
  const inputs = [write('all.mzn', text), write('solution.dzn', values.join('\n'))];
  const { stdout, stderr } = run(MINIZINC, ['--solver', 'tutti', '-G', 'std', ...inputs]);
  expect(stdout, stderr).toMatch(/----------\n$/);
});

test('a conditional balance is solved', async () => {
  const text = readFileSync('integration/answers/conditional_balance.mzn', 'utf8');
  expect(solve(await compile(text))).toMatch(/days = 0;[^]*, 9\]\);[^]*==========/);
});

test('a parameter name that differs from the standard library would be noticed', async () => {
  const text = 'predicate int_plus(var int: p, var int: q, var int: r) = p + q = r;';
  await expect(compile(text)).rejects.toMatchObject({
    actual: [expect.stringContaining('disagrees on parameter name')],
  });
});
