import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { TUTTI, sandbox } from './cli-setup.js';

const { folder, write, node } = sandbox();
const benchmark = (solver) =>
  node(
    '--import',
    'tsx',
    'tools/minizinc/main.ts',
    join(folder, 'list.tsv'),
    '--solvers',
    solver,
    '--referee',
    'tutti',
  );

function fakeSolver(name, script) {
  write(name, `#!/bin/sh\n${script}\n`);
  write(
    `${name}.msc`,
    JSON.stringify({ id: `test.${name}`, name, version: '1', executable: join(folder, name) }),
  );
  return name;
}

beforeAll(() => {
  write('a.mzn', 'var 1..9: x; var 1..9: y; constraint x * y = 12; solve minimize x;');
  write('list.tsv', 'name\ttier\tmodel\tdata\tstatus\tobjective\na\tprove\ta.mzn\t-\toptimal\t2\n');
  expect(node(TUTTI, 'minizinc', 'install', '--dir', folder).status).toBe(0);
});

test('a right answer is timed, measured and verified', () => {
  const { status, stdout } = benchmark('tutti');
  expect(stdout).toMatch(/\| Tutti \S+ +\| 1 +\| [\d.]+ s +\| \d+ MiB +\| 1 of 1 +\| 0 +\| 0 /);
  expect(status).toBe(0);
});

test.each([
  ['breaker', 'x = 2;\ny = 5;\n----------\n==========', 'its solution breaks the model'],
  ['outsider', 'x = 2;\ny = 60;\n----------\n==========', 'its solution breaks the model'],
  ['boaster', 'x = 3;\ny = 4;\n----------\n==========', 'claims that 3 is optimal'],
  ['denier', '=====UNSATISFIABLE=====', 'claims there is no solution'],
])('the %s is caught', (name, output, remark) => {
  const { status, stdout } = benchmark(fakeSolver(name, `echo '${output}'`));
  expect(stdout).toContain(remark);
  expect(status).toBe(1);
});

test('a crash is reported', () => {
  const { status, stdout } = benchmark(fakeSolver('crasher', 'echo broken >&2; exit 7'));
  expect(stdout).toContain('exit status 7: broken');
  expect(status).toBe(1);
});
