/** Runs the code in the manual. A comment after `console.log(…);` is what it must print. */
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { modelFromJson, modelToJson } from 'tutti-cp';
import { afterAll, describe, expect, test } from 'vitest';
import { SOLOMON } from '../packages/problems/test/samples.js';
import { ROSTER } from '../packages/problems/test/scheduling-samples.js';
import { MINIZINC, TUTTI } from './cli-setup.js';
import { launch, redisServer } from './cluster-setup.js';
import { blocksOf, commandsOf, pages, scriptsOf, textOf } from './manual.js';
import { ROOT } from './packed.js';

// Inside the workspace, so that the programs find its packages.
mkdirSync(join(ROOT, 'build'), { recursive: true });
const scratch = mkdtempSync(join(ROOT, 'build', 'docs-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const folderOf = (page) => join(scratch, page.replaceAll('/', '-'));
for (const page of pages) {
  const { modules, programs } = scriptsOf(page);
  mkdirSync(folderOf(page));
  for (const { name, code } of [...modules, ...programs]) {
    writeFileSync(join(folderOf(page), name), code);
  }
}

/** What the program prints, once it has ended well. */
async function outputOf(program, args, options) {
  const child = launch(program, args, options);
  expect(await child.exited, child.output).toBe(0);
  return child.output;
}

describe('programs', () => {
  test('they pass the strict type checker', async () => {
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      module: 'NodeNext',
      target: 'ES2023',
      types: ['node'],
    };
    writeFileSync(join(scratch, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
    expect(await outputOf('npx', ['tsc', '-p', scratch])).not.toContain('error');
  });

  const all = pages.flatMap((page) =>
    scriptsOf(page).programs.map(({ name, code }) => [page, name, code]),
  );
  test.each(all)('%s: %s', async (page, name, code) => {
    const REDIS_URL = code.includes('REDIS_URL') ? (await redisServer()).url : undefined;
    const options = {
      cwd: folderOf(page),
      env: { ...process.env, REDIS_URL, NO_COLOR: '1', FORCE_COLOR: undefined },
    };
    const printed = await outputOf(process.execPath, ['--import', 'tsx', name], options);
    const promised = [...code.matchAll(/console\.log\(.*\); \/\/ (.*)$/gm)].map(
      (found) => found[1],
    );
    expect(printed.split('\n')).toEqual(expect.arrayContaining(promised));
  });
});

describe('commands', () => {
  /** In place of the reader's own files. */
  const STAND_INS = {
    'berlin52.tsp':
      'TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 0 4\n',
    'plan.fzn': 'var 1..3: x :: output_var;\nsolve maximize x;\n',
    'model.mzn': 'int: n;\nvar 1..n: x;\nsolve maximize x;\n',
    'R101.txt': SOLOMON,
    'stops.csv': 'name,x,y,demand\nDepot,0,0,0\nA,3,4,500\nB,3,0,400\n',
    'Instance8.txt': ROSTER,
    'data.dzn': 'n = 3;\n',
  };
  const isRun = ({ words }) => words[0] === 'tutti' || words[0] === 'minizinc';

  test.each(pages.filter((page) => commandsOf(page).some(isRun)))(
    'those of %s run',
    async (page) => {
      const cwd = folderOf(page);
      const options = { cwd, env: { ...process.env, HOME: cwd } };
      const redis = textOf(page).includes(' redis://') ? await redisServer() : undefined;
      for (const [name, text] of Object.entries(STAND_INS)) writeFileSync(join(cwd, name), text);
      for (const { words, input } of commandsOf(page).filter(isRun)) {
        const [command, ...rest] = words.map((word) =>
          word.startsWith('redis://') ? redis.url : word,
        );
        const [program, args] =
          command === 'tutti' ? [process.execPath, [join(ROOT, TUTTI), ...rest]] : [MINIZINC, rest];
        if (input !== undefined) writeFileSync(join(cwd, rest[1]), input);
        if (rest[0] === 'worker') await launch(program, args, options).prints(/waiting for solves/);
        else
          expect(await outputOf(program, args, options)).toMatch(
            /status: (optimal|feasible)|=====|tutti\.msc/,
          );
      }
    },
  );

  test('the others name scripts, packages and files that exist', () => {
    const { scripts } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    const isMissing = (word, i, words) => {
      if (words[i - 1] === 'run' && words[i - 2] === 'npm') return !(word in scripts);
      const path = word.replace(/^@tutti-cp\//, 'packages/');
      return /^(packages|examples)\//.test(path) && !existsSync(join(ROOT, path));
    };
    const others = pages.flatMap(commandsOf).filter((command) => !isRun(command));
    expect(others.filter(({ words }) => !words.includes('npm') && !words.includes('npx'))).toEqual(
      [],
    );
    expect(others.flatMap(({ words }) => words.filter(isMissing))).toEqual([]);
  });
});

test('the saved model that the manual shows is what Tutti reads and writes', () => {
  const shown = blocksOf('docs/modelling.md').find(({ language }) => language === 'json');
  const data = JSON.parse(shown.code);
  expect(modelToJson(modelFromJson(data))).toEqual(data);
});

test.each(pages)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    [...textOf(path).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const isBroken = ([, file, anchor]) => {
    const path = file === '' ? page : join(dirname(page), file);
    return (
      !existsSync(join(ROOT, path)) || (anchor !== undefined && !anchorsOf(path).includes(anchor))
    );
  };
  const links = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]+))?\)/g)];
  expect(links.filter(isBroken).map(([link]) => link)).toEqual([]);
});
