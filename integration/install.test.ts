/** Installs Tutti into projects outside the repository, as its users do. */
import {
  cpSync,
  existsSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { MINIZINC } from './cli-setup.js';
import { blocksOf } from './manual.js';
import { ROOT, newProject, pack, run } from './packed.js';

const PACKAGES = readdirSync(join(ROOT, 'packages'));
const scratch = mkdtempSync(join(tmpdir(), 'tutti-install-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const tool = (name) => join(ROOT, 'node_modules', '.bin', name);
const manifestOf = (name) => JSON.parse(readFileSync(join(ROOT, 'packages', name, 'package.json')));

const tarballs = new Map();
function tarballOf(name) {
  if (!tarballs.has(name)) tarballs.set(name, pack(join(ROOT, 'packages', name), scratch));
  return tarballs.get(name);
}

/** There are 24 tours through five places. The program is both JavaScript and checked TypeScript. */
const program = (imports, options) => `${imports}
const model = new Model();
model.add(circuit(model.intVars(5, 0, 4)));
// @ts-expect-error The types are real.
void model.noSuchMember;
const { statistics } = await new ParallelSolver(model, 2, ${options}).count();
console.log([...new Solver(model, ${options}).solutions()].length, statistics.solutions);
`;

function expectProgramToWork(folder) {
  expect(run(folder, process.execPath, 'main.js')).toBe('24 24\n');
  const flags = ['--noEmit', '--strict', '--checkJs', '--module', 'nodenext', '--target', 'es2022'];
  run(folder, tool('tsc'), ...flags, '--skipDefaultLibCheck', 'main.js');
}

const FILES = {
  'square.csv': 'name,x,y\nA,0,0\nB,3,4\nC,3,0\nD,0,4\n',
  'model.mzn': `include "globals.mzn"; array[1..3] of var 1..3: x;
constraint all_different(x); solve maximize 100 * x[1] + 10 * x[2] + x[3];`,
};

function expectCommandToWork(folder) {
  const tutti = (...args) => run(folder, join(folder, 'node_modules', '.bin', 'tutti'), ...args);
  const result = JSON.parse(tutti('solve', 'square.csv', '--json', '--workers', '2'));
  expect(result).toMatchObject({ status: 'optimal', objective: 14 });
  tutti('minizinc', 'install', '--dir', 'solvers');
  const solver = join(folder, 'solvers', 'tutti.msc');
  expect(run(folder, MINIZINC, '--solver', solver, 'model.mzn')).toMatch(/\[3, 2, 1\][^]*={10}/);
}

function expectReaderToWork(folder, specifier) {
  writeFileSync(
    join(folder, 'read.js'),
    `import { readProblem } from '${specifier}';
const bytes = new TextEncoder().encode(${JSON.stringify(FILES['square.csv'])});
console.log((await readProblem('square.csv', bytes)).model.variables.length);`,
  );
  expect(run(folder, process.execPath, 'read.js')).toBe('4\n');
}

describe.each(PACKAGES)('the package %s', (name) => {
  test('passes publint, and has a README', async () => {
    const tarball = new Uint8Array(readFileSync(tarballOf(name))).buffer;
    expect((await publint({ pack: { tarball }, level: 'warning' })).messages).toEqual([]);
    expect(existsSync(join(ROOT, 'packages', name, 'README.md'))).toBe(true);
  });

  test('passes attw', () => {
    const flags = ['--profile', 'esm-only', '--no-definitely-typed', '--format', 'json'];
    const { analysis } = JSON.parse(run(scratch, tool('attw'), tarballOf(name), ...flags));
    expect(analysis.types).toEqual({ kind: 'included' });
  });

  // In the workspace any import works, but a subset of the packages has only what it declares.
  test('declares all that it imports', () => {
    const { dependencies, peerDependencies } = manifestOf(name);
    const declared = [
      `@tutti-cp/${name}`,
      ...Object.keys({ ...dependencies, ...peerDependencies }),
    ];
    const dist = join(ROOT, 'packages', name, 'dist');
    const imported = readdirSync(dist, { recursive: true })
      .filter((file) => /\.(js|d\.ts)$/.test(file))
      .flatMap((file) => [
        ...readFileSync(join(dist, file), 'utf8').matchAll(
          /^(?:im|ex)port .*from ['"](?!node:)((?:@[\w-]+\/)?\w[\w.-]*)/gm,
        ),
      ]);
    expect(declared).toEqual(
      expect.arrayContaining([...new Set(imported.map((found) => found[1]))]),
    );
  });
});

describe('from tarballs', () => {
  test('a few packages work alone', () => {
    const imports = `import { Model, circuit } from '@tutti-cp/concert';
import { graph } from '@tutti-cp/constraints-graph';
import { ParallelSolver } from '@tutti-cp/parallel';
import { Solver } from '@tutti-cp/solver';`;
    const chosen = ['concert', 'solver', 'constraints-graph', 'parallel'];
    const files = { 'main.js': program(imports, '{ plugins: [graph] }') };
    const few = join(scratch, 'few-tarballs');
    run(ROOT, 'npm', 'run', 'tarballs', '--', few, 'constraints-graph', 'parallel');
    const folder = newProject(
      join(scratch, 'few'),
      readdirSync(few).map((file) => join(few, file)),
      files,
    );
    expect(readdirSync(join(folder, 'node_modules', '@tutti-cp'))).toEqual(chosen.toSorted());
    expectProgramToWork(folder);
  });

  test('all of them give the library, the command and MiniZinc', () => {
    const imports = "import { Model, ParallelSolver, Solver, circuit } from '@tutti-cp/all';";
    const files = { ...FILES, 'main.js': program(imports, '{}') };
    const folder = newProject(join(scratch, 'all'), PACKAGES.map(tarballOf), files);
    expectProgramToWork(folder);
    expectCommandToWork(folder);
    expectReaderToWork(folder, '@tutti-cp/problems');
    expectReaderToWork(folder, '@tutti-cp/cli/problems');
  });
});

describe('from a repository', () => {
  const repository = join(scratch, 'repository');
  const git = (...args) =>
    run(repository, 'git', '-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args);

  // A copy of the working tree, so that changes count before they are committed.
  beforeAll(() => {
    const listed = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
    for (const file of listed.split('\0')) {
      if (file !== '' && existsSync(join(ROOT, file)))
        cpSync(join(ROOT, file), join(repository, file));
    }
    git('init', '--initial-branch', 'main');
    git('add', '--all');
    git('commit', '--no-gpg-sign', '--message', 'Copy');
  });

  test('a git URL gives the library, the command and MiniZinc', { timeout: 900_000 }, () => {
    const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    const others = Object.keys(exports).filter((path) => path !== '.');
    const imports = `import { Model, ParallelSolver, Solver, circuit } from 'tutti-cp';
${others.map((path) => `import 'tutti-cp${path.slice(1)}';`).join('\n')}`;
    const files = { ...FILES, 'main.js': program(imports, '{}') };
    const folder = newProject(join(scratch, 'git'), [`git+${pathToFileURL(repository)}`], files);
    expectProgramToWork(folder);
    expectCommandToWork(folder);
    expectReaderToWork(folder, 'tutti-cp/problems');
  });

  test(
    "the manual's commands make a plugin, and install it beside that",
    { timeout: 600_000 },
    () => {
      const [inClone, inProject] = blocksOf('docs/plugins.md').filter(
        ({ language }) => language === 'sh',
      );
      const project = join(scratch, 'git');
      // The clone is this one, and the folder beside it lies outside the repository.
      const beside = (code) => code.replaceAll('../tutti-ramp', join(scratch, 'tutti-ramp'));
      expect(run(ROOT, 'bash', '-ec', beside(inClone.code))).toMatch(/1 passed/);
      expect(run(join(scratch, 'tutti-ramp'), 'npm', 'run', 'bench')).toContain(
        'list all solutions',
      );
      expect(
        run(
          project,
          'env',
          `HOME=${scratch}`,
          `npm_config_userconfig=${run(ROOT, 'npm', 'config', 'get', 'userconfig').trim()}`,
          'bash',
          '-ec',
          inProject.code,
        ),
      ).toMatch(/tutti-ramp 0\.1\.0, from .*\n.*\n +extractors: rampUp/);

      writeFileSync(
        join(project, 'main.js'),
        `import { Model, ParallelSolver, Solver, modelToJson } from 'tutti-cp';
import { rampUp, rampUpPlugin } from 'tutti-ramp';
const model = new Model();
const terms = model.intVars(3, 1, 3);
const options = { plugins: [rampUpPlugin] };
const counts = [new Solver(model.add(rampUp(terms)), options).count(), await new ParallelSolver(model, 2, options).count()];
console.log(counts.map(({ statistics }) => statistics.solutions).join());
console.log(JSON.stringify(modelToJson(model.maximize(terms[0].minus(terms[2])))));`,
      );
      run(
        project,
        tool('tsc'),
        '--noEmit',
        '--strict',
        '--checkJs',
        '--module',
        'nodenext',
        '--target',
        'es2022',
        '--skipLibCheck',
        'main.js',
      );
      const [counts, saved] = run(project, process.execPath, 'main.js').split('\n');
      expect(counts).toBe('10,10');
      writeFileSync(join(project, 'ramp.model.json'), saved);
      expect(run(project, 'npx', 'tutti', 'solve', 'ramp.model.json', '--workers', '2')).toMatch(
        /optimal\nobjective: 0/,
      );
      writeFileSync(
        join(scratch, 'ramp.mzn'),
        'include "rampUp.mzn"; array[1..3] of var 1..3: x; constraint rampUp(x) /\\ not rampUp([x[3], x[1]]); solve maximize sum(x);',
      );
      expect(
        run(scratch, 'env', `HOME=${scratch}`, MINIZINC, '--solver', 'tutti', 'ramp.mzn'),
      ).toMatch(/\[2, 3, 3\][^]*={10}/);
    },
  );

  test('changesets version one package alone', () => {
    const changesets = join(repository, '.changeset');
    for (const file of readdirSync(changesets))
      if (file.endsWith('.md')) rmSync(join(changesets, file));
    writeFileSync(join(changesets, 'mend.md'), "---\n'@tutti-cp/solver': patch\n---\n\nMend.\n");
    run(repository, tool('changeset'), 'status', '--output', 'plan.json');
    const { releases } = JSON.parse(readFileSync(join(repository, 'plan.json')));
    const bumped = releases.filter(({ type }) => type !== 'none').map(({ name }) => name);
    expect(bumped).toEqual(['@tutti-cp/solver']);
  });
});
