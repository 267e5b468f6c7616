import { Solver } from '@tutti-cp/solver';
import { expect, test } from 'vitest';
import { readFlatZinc } from '../src/index.js';
import { formatSolution } from '../src/running/output.js';

const START = `var 0..9: n :: output_var; var float: f; constraint int2float(n, f);\n`;

function solve(text) {
  const flatZinc = readFlatZinc(text);
  const { solution, objective } = new Solver(flatZinc.model).solve();
  return [
    solution && formatSolution(flatZinc, solution).replaceAll('\n', ' ').trim(),
    objective,
    ...flatZinc.warnings,
  ];
}

test.each([
  ['constraint float_lin_le([-0.3], [f], -0.9000000000000001); solve minimize n;', 'n = 3;', 3],
  [
    'var 0.30000000000000004..0.7: y :: output_var; constraint float_lin_eq([0.1, -1.0], [f, y], 0.0); solve minimize y;',
    'n = 3; y = 0.3;',
    0.3,
  ],
  [
    'var float: y :: output_var; constraint float_div(f, 3.0, y); constraint float_lin_lt([0.3333333333333333], [f], 2.0); solve maximize y;',
    'n = 5; y = 1.6666666666666667;',
    5,
    'the objective, its bound and the gap are counted in units of 1/3',
  ],
  [
    'var float: y :: output_var; constraint array_float_element(n, [2.5, 1.25, 4.0], y); solve maximize y;',
    'n = 3; y = 4.0;',
    4,
  ],
  [
    'var float: y; constraint array_float_element(n, [2.5, 1.25], y); solve maximize n;',
    'n = 2;',
    2,
  ],
  [
    'var float: y; var float: z; constraint float_abs(y, z); constraint float_plus(f, -4.4, y); solve minimize z;',
    'n = 4;',
    0.4,
  ],
  [
    'var float: y; var float: z; constraint float_times(f, f, y); constraint float_max(y, 20.5, z); constraint float_le(z, 30.0); solve maximize n;',
    'n = 5;',
    5,
  ],
  [
    'var bool: b; constraint float_le_reif(f, 2.5, b); constraint bool_eq(b, false); solve minimize f;',
    'n = 3;',
    3,
  ],
  [
    'var {1.5, 4.5}: y; constraint float_lin_eq([1.5, -1.0], [f, y], 0.0); solve maximize n;',
    'n = 3;',
    3,
  ],
  ['constraint float_lin_eq([2.0], [f], 5.0); solve satisfy;', undefined, undefined],
])('%s', (text, ...expected) => expect(solve(START + text)).toEqual(expected));

test.each([
  [
    'var 0.0..1.0: X_INTRODUCED_1_; var float: share; constraint float_plus(share, f, X_INTRODUCED_1_);',
    '"share" is a continuous variable',
  ],
  [
    'var float: X_INTRODUCED_1_; array [1..2] of var float: xs :: output_array([1..2]) = [f, X_INTRODUCED_1_];',
    '"xs[2]" is a continuous variable',
  ],
  [
    'constraint float_lin_le([1.4142135623730951], [f], 5.0);',
    'needs more digits than fit: state the precision',
  ],
  [
    'var float: y; constraint float_sqrt(f, y);',
    '"float_sqrt" is a constraint on floats that Tutti does not support',
  ],
])('refuses %s', (text, message) =>
  expect(() => solve(`${START}${text} solve satisfy;`)).toThrow(message),
);
