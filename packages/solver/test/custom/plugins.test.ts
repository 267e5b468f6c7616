import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Model, allDifferent, defineConstraint, kinds } from '@tutti-cp/concert';
import { Solver, extractConstraint, installedPlugins } from '@tutti-cp/solver';
import { expect, onTestFinished, test } from 'vitest';

const plugin = (name, ...extensions) => ({ name, apiVersion: 1, extensions });

test('a plugin takes over a kind by priority, and is told each filter level', () => {
  const model = new Model();
  const x = model.intVars(2, 0, 1);
  const [first, second] = [allDifferent(x), allDifferent(x)];
  const levels = [];
  const post = (extraction, { terms }, level) => (
    levels.push(level),
    extraction.enforce(terms[0].ne(terms[1]))
  );
  const mine = plugin('mine', extractConstraint(kinds.allDifferent, { priority: 1, post }));
  const solver = new Solver(model.add(first, second), { plugins: [mine] });
  solver.solve();
  solver.solve();
  solver
    .setDefaultFilterLevel(kinds.allDifferent, 'low')
    .setFilterLevel(second, 'extended')
    .solve();
  expect(levels).toEqual(['basic', 'basic', 'low', 'extended']);
  expect(() => solver.setFilterLevel(first, 'high')).toThrow(/one of low/);
});

test('a missing, doubled, clashing or incompatible plugin is named', () => {
  const model = new Model();
  const kind = defineConstraint({
    name: 'odd',
    package: 'tutti-odd',
    parameters: {},
    holds: () => true,
  });
  const make =
    (...plugins) =>
    () =>
      new Solver(model, { plugins });
  expect(() => new Solver(model.add(kind.create({}))).solve()).toThrow(/"odd": install tutti-odd/);
  expect(make(plugin('twin'), plugin('twin'))).toThrow(/two different plugins are named "twin"/);
  expect(make(plugin('rival', extractConstraint(kinds.allDifferent, {})))).toThrow(
    /both extract "allDifferent"/,
  );
  expect(make({ ...plugin('future'), apiVersion: 99 })).toThrow(
    /"future" is written for plugin API 99/,
  );
});

test('a faulty propagator never gets a wrong solution reported', () => {
  const model = new Model();
  const lazy = plugin('lazy', extractConstraint(kinds.allDifferent, { priority: 1, post() {} }));
  model.add(allDifferent(model.intVars(2, 0, 0)).setName('apart'));
  expect(() => new Solver(model, { plugins: [lazy] }).solve()).toThrow(/breaks "apart"/);
});

function project(files) {
  const root = mkdtempSync(join(tmpdir(), 'tutti-plugins-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(
      join(root, path),
      typeof content === 'string' ? content : JSON.stringify(content),
    );
  }
  return root;
}

test('installedPlugins loads the declared dependencies that have a tutti field, and no others', async () => {
  const source = (name) =>
    `export const ${name} = ${JSON.stringify(plugin(name))}; export default ${name};`;
  const root = project({
    'app/package.json': {
      dependencies: { a: '1', plain: '1', absent: '1' },
      devDependencies: { '@x/b': '1' },
    },
    'app/src/empty': '',
    'app/node_modules/a/package.json': {
      name: 'a',
      exports: { import: './a.mjs' },
      tutti: { plugins: ['a'] },
    },
    'app/node_modules/a/a.mjs': source('a'),
    'node_modules/@x/b/package.json': { name: '@x/b', main: 'b.mjs', tutti: {} },
    'node_modules/@x/b/b.mjs': source('b'),
    'node_modules/plain/package.json': { name: 'plain', main: 'missing.mjs' },
    'node_modules/undeclared/package.json': { name: 'undeclared', main: 'missing.mjs', tutti: {} },
  });
  expect(await installedPlugins(join(root, 'app/src'))).toEqual([plugin('a'), plugin('b')]);
});

test('installedPlugins names a package that is broken', async () => {
  const files = {
    'package.json': { dependencies: { a: '1' } },
    'node_modules/a/package.json': { name: 'a', main: 'a.mjs', tutti: { plugins: ['gone'] } },
  };
  await expect(installedPlugins(project(files))).rejects.toThrow(
    /cannot load the plugin package "a"/,
  );
  const empty = project({ ...files, 'node_modules/a/a.mjs': 'export {};' });
  await expect(installedPlugins(empty)).rejects.toThrow(/"gone", which is no plugin/);
});
