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
write('package.json', JSON.stringify({ dependencies: { extra: '1' } }));
write(
  'node_modules/extra/package.json',
  JSON.stringify({ name: 'extra', type: 'module', tutti: {} }),
);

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
