import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROOT, newProject, pack, run } from './packed.js';

const scratch = mkdtempSync(join(tmpdir(), 'tutti-packed-'));
afterAll(() => rmSync(scratch, { recursive: true }));

let core;
beforeAll(() => {
  core = ['concert', 'solver'].map((name) => pack(join(ROOT, 'packages', name), scratch));
  run(ROOT, 'npx', 'tsc', '-p', 'examples/plugin');
});

/** Counts the partitions of five items, with whichever plugins are found. */
const partitions = (from) => `
  import { Model } from '@tutti-cp/concert';
  import { Solver, installedPlugins } from '@tutti-cp/solver';
  import { valuePrecedes } from '${from}';
  const model = new Model();
  const colours = model.intVars(5, 0, 4);
  for (let colour = 0; colour < 4; colour++) model.add(valuePrecedes(colour, colour + 1, colours));
  const plugins = await installedPlugins();
  console.log(plugins.map(({ name }) => name).join(), [...new Solver(model, { plugins }).solutions()].length);`;

test('the packed example plugin is discovered, and solves its model', () => {
  const plugin = pack(join(ROOT, 'examples/plugin'), scratch);
  const project = newProject(join(scratch, 'with'), [...core, plugin], {
    'main.js': partitions('tutti-plugin-precedence'),
  });
  expect(run(project, 'node', 'main.js')).toBe('tutti-plugin-precedence 52\n');
});

test('with concert and solver alone a core model solves, and the plugin is asked for by name', () => {
  const project = newProject(join(scratch, 'without'), core, {
    'main.js': partitions('./kind.js'),
    'core.js': `
      import { Model, allDifferent, sum } from '@tutti-cp/concert';
      import { Solver } from '@tutti-cp/solver';
      const model = new Model();
      const x = model.intVars(4, 1, 9);
      const { status, objective } = new Solver(model.add(allDifferent(x)).minimize(sum(x))).solve();
      console.log(status, objective);`,
  });
  cpSync(join(ROOT, 'examples/plugin/dist/kind.js'), join(project, 'kind.js'));
  expect(run(project, 'node', 'core.js')).toBe('optimal 10\n');
  expect(() => run(project, 'node', 'main.js')).toThrow(
    /no plugin extracts "valuePrecedes": install tutti-plugin-precedence/,
  );
});

test('where two copies of Tutti meet, both are named', () => {
  const plugin = pack(join(ROOT, 'examples/plugin'), scratch);
  const mix = (use) => `
    import { Model, Solver } from '${pathToFileURL(join(ROOT, 'entries/index.js'))}';
    import { precedence, valuePrecedes } from 'tutti-plugin-precedence';
    ${use}`;
  const project = newProject(join(scratch, 'copies'), [...core, plugin], {
    'expression.js': mix('valuePrecedes(0, 1, new Model().intVars(2, 0, 1));'),
    'plugin.js': mix('new Solver(new Model(), { plugins: [precedence] });'),
    'a.fzn': 'var 1..3: x; solve satisfy;',
  });
  const solve = [join(ROOT, 'tutti.js'), 'solve', 'a.fzn'];
  const both = /another copy of Tutti, file:(?=.*copies\/node_modules)(?=.*\/packages\/)/;
  for (const args of [['expression.js'], ['plugin.js'], solve])
    expect(() => run(project, 'node', ...args)).toThrow(both);
  expect(run(project, 'node', ...solve, '--no-plugins')).toContain('status: feasible');
});
