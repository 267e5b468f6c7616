import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { Model, modelToJson } from '@tutti-cp/all';
import { describe, expect, test } from 'vitest';
import { FZN_TUTTI, TUTTI, sandbox } from './cli-setup.js';

const { folder, run, write, node } = sandbox();

const SMALL = `var 1..9: x :: output_var; var 1..9: y :: output_var;
constraint int_times(x, y, 12);
solve minimize x;`;
const small = write('small.fzn', SMALL);

/** Pigeons in distinct holes, with the last hole to be minimised: easy to solve, hopeless to prove. */
function pigeons(count, goal) {
  const names = Array.from({ length: count }, (_, i) => `p${i}`);
  const differ = names.flatMap((a, i) =>
    names.slice(0, i).map((b) => `constraint int_ne(${a}, ${b});`),
  );
  const declare = [...names, 'last'].map((name) => `var 1..${2 * count}: ${name} :: output_var;`);
  return [
    ...declare,
    ...differ,
    `constraint array_int_maximum(last, [${names}]);`,
    `solve ${goal};`,
  ].join('\n');
}
const endless = write('endless.fzn', pigeons(40, 'minimize last'));

/** Runs a program, and acts on it once one of its streams shows `cue`. */
async function interfere(args, stream, cue, act) {
  const child = spawn(process.execPath, args);
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (text) => (output[name] += text));
  const closed = once(child, 'close');
  while (!output[stream].includes(cue)) await once(child[stream], 'data');
  act(child);
  const [status] = await closed;
  return { status, ...output };
}

describe('tutti solve', () => {
  test('prints the result, with progress on standard error', () => {
    const { status, stdout, stderr } = node(TUTTI, 'solve', small);
    expect(stdout).toMatch(
      /^status: optimal\nobjective: 2\nbound: 2\nseconds: [\d.]+\n\nx = 2;\ny = 6;\n$/,
    );
    expect(stderr).toContain('best 2');
    expect(status).toBe(0);
  });

  test('--json prints one object, here for standard input', () => {
    const { stdout } = run(process.execPath, [TUTTI, 'solve', '-', '--json'], SMALL);
    expect(JSON.parse(stdout)).toMatchObject({
      status: 'optimal',
      objective: 2,
      bound: 2,
      seconds: expect.any(Number),
      statistics: { failures: expect.any(Number) },
      solution: { x: 2, y: 6 },
    });
  });

  test('reads a saved model, and exits with 0 when there is no solution', () => {
    const model = new Model();
    const width = model.intVar(1, 9, 'width');
    const solve = () =>
      node(TUTTI, 'solve', write('saved.json', JSON.stringify(modelToJson(model))));
    model.add(width.mod(4).eq(3)).maximize(width);
    expect(solve().stdout).toContain('width = 7');
    model.add(width.lt(3));
    expect(solve()).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('status: infeasible'),
    });
  });

  test('stops at the time limit', () => {
    const { stdout } = node(TUTTI, 'solve', endless, '--json', '--time-limit', '0.5');
    expect(JSON.parse(stdout).stoppedBy).toBe('time');
  });

  test('gives its best solution when interrupted', async () => {
    const { status, stdout } = await interfere(
      [TUTTI, 'solve', endless, '--json'],
      'stderr',
      'best',
      (child) => child.kill('SIGINT'),
    );
    expect(JSON.parse(stdout)).toMatchObject({ status: 'feasible', stoppedBy: 'abort' });
    expect(status).toBe(0);
  });

  test('ends quietly when its reader has gone', async () => {
    const leave = (child) => {
      child.stdout.destroy();
      child.kill('SIGINT');
    };
    const { status, stderr } = await interfere([TUTTI, 'solve', endless], 'stderr', 'best', leave);
    expect(stderr).not.toContain('EPIPE');
    expect(status).toBe(0);
  });
});

describe('fzn-tutti', () => {
  test.each(['SIGINT', 'SIGTERM'])('prints its best solution on %s', async (signal) => {
    const { status, stdout } = await interfere(
      [FZN_TUTTI, '-v', endless],
      'stderr',
      'objective',
      (child) => child.kill(signal),
    );
    expect(stdout).toMatch(/last = \d+;\n-{10}\n$/);
    expect(status).toBe(0);
  });

  test('ends quietly when its reader has seen enough', async () => {
    const many = write('many.fzn', pigeons(12, 'satisfy'));
    const ended = await interfere([FZN_TUTTI, '-a', many], 'stdout', '---', (child) =>
      child.stdout.destroy(),
    );
    expect(ended).toMatchObject({ status: 0, stderr: '' });
  });

  test('counts the time limit from the start of the process', () => {
    expect(node(FZN_TUTTI, '-t', '1', small).stdout).toBe('=====UNKNOWN=====\n');
  });

  test('repeats a run for the same seed', () => {
    const random = write(
      'random.fzn',
      `var 1..1000000: x :: output_var;
      solve :: int_search([x], input_order, indomain_random, complete) satisfy;`,
    );
    const [first, again, other] = ['1', '1', '2'].map(
      (seed) => node(FZN_TUTTI, '-r', seed, random).stdout,
    );
    expect(again).toBe(first);
    expect(other).not.toBe(first);
  });
});

const float = write('float.fzn', 'var bool: b;\nvar float: f;\nsolve satisfy;');
const huge = write(
  'huge.fzn',
  'var int: x; var int: y;\nconstraint int_lin_eq([9007199254740, 9007199254741], [x, y], 1);\nsolve satisfy;',
);

test.each([
  ['float.fzn:2: "f" is a continuous variable', [FZN_TUTTI, float]],
  ['float.fzn:2: "f" is a continuous variable', [TUTTI, 'solve', float]],
  ['huge.fzn: the constraint "int_lin_eq on line 2" is refused', [FZN_TUTTI, huge]],
  ['absent.fzn: no such file', [FZN_TUTTI, join(folder, 'absent.fzn')]],
  ['absent.fzn: no such file', [TUTTI, 'solve', join(folder, 'absent.fzn')]],
  ['unknown option -x', [FZN_TUTTI, '-x', small]],
  ['the file is empty', [TUTTI, 'solve', write('empty.fzn', '\n')]],
  ['broken.model.json:2: invalid JSON', [TUTTI, 'solve', write('broken.model.json', '{\n,}')]],
  ['positive number of seconds', [TUTTI, 'solve', small, '--time-limit', 'soon']],
  ['Allowed choices', [TUTTI, 'solve', small, '--format', 'xml']],
  ['this format has no picture', [TUTTI, 'solve', small, '--svg', join(folder, 'out.svg')]],
  ['a file is in the way', [TUTTI, 'minizinc', 'install', '--dir', small]],
])('bad input gets one line and exit status 2: %s', (message, args) => {
  const { status, stdout, stderr } = node(...args);
  expect(stderr).toContain(message);
  expect(stderr).toMatch(/^error: .*\n$/);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
});

test('a program starts from stored bytecode, and does as well with any that is damaged', () => {
  const dist = 'packages/cli/dist';
  const copy = join(folder, 'cli');
  for (const part of ['bin', 'dist', 'package.json'])
    cpSync(join(dist, '..', part), join(copy, part), {
      recursive: true,
      filter: (path) => !path.includes('.cache'),
    });
  const file = write('one.fzn', 'var 2..3: x :: output_var; solve satisfy;');
  const solve = () => node(join(copy, 'bin/fzn-tutti.js'), file).stdout;
  const caches = () => readdirSync(join(copy, 'dist')).filter((name) => name.includes('.cache'));
  expect(solve()).toBe('x = 2;\n----------\n');
  const stored = caches();
  expect(stored.length).toBeGreaterThan(2);
  expect([solve(), caches()]).toEqual(['x = 2;\n----------\n', stored]);
  for (const name of stored) truncateSync(join(copy, 'dist', name), 100);
  expect(solve()).toBe('x = 2;\n----------\n');
});
