import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { allPlugins } from '@tutti-cp/all';
import { describe, expect, test } from 'vitest';
import { FZN_TUTTI, TUTTI, sandbox } from './cli-setup.js';

const { folder, write } = sandbox();
const problem = write('a.fzn', 'var 1..3: x :: output_var; solve maximize x;');
mkdirSync(join(folder, 'node_modules/extra'), { recursive: true });
write('package.json', JSON.stringify({ dependencies: { extra: '1', '../stray': '1' } }));
write(
  'node_modules/extra/package.json',
  JSON.stringify({ name: 'extra', type: 'module', tutti: {} }),
);

mkdirSync(join(folder, 'stray'));
write('stray/package.json', JSON.stringify({ type: 'module', tutti: {} }));
write('stray/index.js', 'throw new Error("a path is no package");');

/** A plugin that says so when a solver uses it. */
const announcer = (name) => `
  import { strengtheners } from '${pathToFileURL(resolve('packages/all/dist/index.js'))}';
  const extensions = [strengtheners.of(() => console.error('extra is used'))];
  export default { name: '${name}', apiVersion: 1, extensions };`;

describe.each([
  ['tutti solve', [resolve(TUTTI), 'solve']],
  ['fzn-tutti', [resolve(FZN_TUTTI)]],
])('%s', (_, command) => {
  function runWith(source) {
    write('node_modules/extra/index.js', source);
    return spawnSync(process.execPath, [...command, problem], { cwd: folder, encoding: 'utf8' });
  }

  test("uses the project's plugins", () => {
    const { stdout, stderr } = runWith(announcer('extra'));
    expect(stderr).toContain('extra is used');
    expect(stdout).toContain('x = 3;');
  });

  test('passes over a second copy of one of its own', () => {
    const { stdout, stderr } = runWith(announcer(allPlugins[0].name));
    expect(stderr).not.toContain('extra is used');
    expect(stdout).toContain('x = 3;');
  });

  test('names a plugin that does not load', () => {
    const { status, stderr } = runWith('throw new Error("broken");');
    expect(stderr).toBe('error: cannot load the plugin package "extra": Error: broken\n');
    expect(status).toBe(2);
  });
});

test.each([[[]], [['--format', 'limit', '--workers', '2']]])(
  "tutti solve reads a plugin's format, with the flags %j",
  (flags) => {
    const entry = (name) => pathToFileURL(resolve(`entries/${name}.js`));
    write(
      'node_modules/extra/index.js',
      `import { Model } from '${entry('index')}';
      import { InputError, problemFormats } from '${entry('problems')}';
      function read(text) {
        if (!/^\\d+$/.test(text)) throw new InputError('expected a limit', 1);
        const model = new Model();
        model.maximize(model.intVar(0, Number(text)));
        return { model, check() {}, describe: ({ objective }) => 'at most ' + objective };
      }
      const load = async () => ({ format: { recognise: () => false, read } });
      const extensions = [problemFormats.of({ name: 'limit', endings: ['.limit'], load })];
      export default { name: 'extra', apiVersion: 1, extensions, module: import.meta.url };`,
    );
    const solve = (text) => {
      const args = [resolve(TUTTI), 'solve', write('a.limit', text), ...flags];
      return spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
    };
    expect(solve('7').stdout).toMatch(/status: optimal[^]*at most 7/);
    const stderr = expect.stringMatching(/^error: .*a\.limit:1: expected a limit\n$/);
    expect(solve('many')).toMatchObject({ status: 2, stderr });
  },
);

test("a plugin's searches are listed, and chosen by name", () => {
  write(
    'node_modules/extra/index.js',
    `import * as cp from '${pathToFileURL(resolve('entries/index.js'))}';
    const loud = (name, make) => ({ name, create: (given) => (console.error(name + ' is used'), make(given)) });
    const extensions = [
      cp.namedNeighbourhoods.of(loud('nudge', cp.neighbourhoods.changeValue)),
      cp.namedMetaHeuristics.of(loud('greed', () => new cp.Improve())),
      cp.namedProcessors.of(loud('shake', (factory) => factory.mutate())),
      cp.namedSelectors.of(loud('elite', cp.selectors.best)),
      cp.parallelStrategies.of({ name: 'solo', run: (solve) => (console.error('solo is used'), solve.runTeam([{ tree: 0 }])) }),
    ];
    export default { name: 'extra', apiVersion: 1, extensions, module: import.meta.url };`,
  );
  const wide = write(
    'b.fzn',
    'var 0..99: x; var 0..99: y; var 0..9801: z :: output_var; constraint int_times(x, y, z); constraint int_lin_le([7, 9], [x, y], 500); solve maximize z;',
  );
  const tutti = (...args) =>
    spawnSync(process.execPath, [resolve(TUTTI), ...args], { cwd: folder, encoding: 'utf8' });
  expect(tutti('plugins').stdout).toMatch(
    /^extra, from .*node_modules.extra[^]*neighbourhoods: nudge[^]*strategies: solo/m,
  );
  for (const flags of [
    ['--neighbourhood', 'nudge', '--metaheuristic', 'greed'],
    ['--processor', 'shake', '--selector', 'elite'],
    ['--strategy', 'solo'],
  ]) {
    const { status, stderr } = tutti('solve', wide, ...flags);
    expect(status, stderr).toBe(0);
    for (const name of flags.filter((_, i) => i % 2)) expect(stderr).toContain(`${name} is used`);
  }
  expect(tutti('solve', wide, '--neighbourhood', 'nudge', '--no-plugins').stderr).toContain(
    '"nudge" is not among the neighbourhoods',
  );
});
