/** Tours through the command, and the graph constraints through MiniZinc. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { MINIZINC, TUTTI, sandbox } from './cli-setup.js';

const { folder, run, write, node } = sandbox();

/** A grid with an even side has a tour of unit steps, and none is shorter. */
function grid(side) {
  const points = Array.from(
    { length: side * side },
    (_, i) => `${i + 1} ${10 * (i % side)} ${10 * Math.floor(i / side)}`,
  );
  const header = ['TYPE: TSP', `DIMENSION: ${points.length}`, 'EDGE_WEIGHT_TYPE: EUC_2D'];
  return [...header, 'NODE_COORD_SECTION', ...points, 'EOF'].join('\r\n');
}

test('tutti solve recognises a TSPLIB file, proves its tour and draws it', () => {
  const picture = join(folder, 'grid.svg');
  const { status, stdout } = node(
    TUTTI,
    'solve',
    write('grid.txt', grid(6)),
    '--json',
    '--svg',
    picture,
  );
  expect(status).toBe(0);
  const answer = JSON.parse(stdout);
  expect(answer).toMatchObject({ status: 'optimal', objective: 360 });
  expect(new Set(answer.solution.tour).size).toBe(36);
  expect(readFileSync(picture, 'utf8')).toContain('36 nodes, length 360');
});

describe('MiniZinc', () => {
  beforeAll(() => expect(node(TUTTI, 'minizinc', 'install').status).toBe(0));
  const minizinc = (text, ...flags) =>
    run(MINIZINC, [
      '--solver',
      'tutti',
      ...flags,
      write('graph.mzn', `include "globals.mzn"; ${text}`),
    ]);

  const PAIR = 'array [2..4] of var -2..1: f; array [-1..0] of var 1..4: g;';
  const SQUARE = 'array [2..4] of var -2..1: f; array [-1..1] of var 2..5: g;';
  test.each([
    ['array [1..4] of var 1..4: x; constraint circuit(x);', 'circuit'],
    ['array [-2..2] of var -3..3: x; constraint circuit(x);', 'circuit'],
    ['array [0..3] of var 0..3: x; constraint subcircuit(x);', 'subcircuit'],
    ['array [5..8] of var 5..8: x; constraint subcircuit(x) /\\ x[6] = 8;', 'subcircuit'],
    [`${SQUARE} constraint inverse(f, g);`, 'inverse'],
    [`${PAIR} constraint inverse_in_range(f, g);`, 'inverse'],
    [`${SQUARE} var bool: b; constraint b <-> inverse(f, g);`, 'inverse_reif'],
    [`${PAIR} var bool: b; constraint b <-> inverse_in_range(f, g);`, 'inverse_reif'],
  ])('%s', (text, builtin) => {
    const solutions = (...flags) => {
      const { stdout, stderr } = minizinc(text, '-a', ...flags);
      expect(stdout, stderr).toContain('==========');
      return stdout.split('----------\n').sort();
    };
    expect(solutions()).toEqual(solutions('-G', 'std'));
    expect(minizinc(text, '-c', '--output-fzn-to-stdout').stdout).toContain(
      `constraint tutti_${builtin}(`,
    );
  });

  test.each([
    'array [1..1] of var 1..1: x; constraint circuit(x);',
    `${PAIR} constraint inverse(f, g);`,
  ])('%s has no solution', (text) => {
    expect(minizinc(text).stdout).toContain('UNSATISFIABLE');
  });

  test.each(['1..40', '0..39'])('a plain tour over %s gets the cost bound', (nodes) => {
    const { stdout } = minizinc(
      `set of int: N = ${nodes};
       array [N, N] of int: d = array2d(N, N, [abs(i * i mod 97 - j * j mod 97) + abs(i * 29 mod 83 - j * 29 mod 83) | i, j in N]);
       array [N] of var N: next;
       constraint circuit(next);
       solve minimize sum (i in N) (d[i, next[i]]);`,
      '-s',
      '--time-limit',
      '40000',
    );
    expect(stdout).toContain('==========');
    expect(Number(/failures=(\d+)/.exec(stdout)[1])).toBeLessThan(5000);
  });
});
