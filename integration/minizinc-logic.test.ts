/** Random formulas through MiniZinc, which mixes the library's full and half reifications. */
import { Random } from '@tutti-cp/all';
import { beforeAll, expect, test } from 'vitest';
import { MINIZINC, TUTTI, sandbox } from './cli-setup.js';

const MODELS = 20;
const VALUES = [-1, 0, 1, 2];
const { run, write, node } = sandbox();

beforeAll(() => expect(node(TUTTI, 'minizinc', 'install').status).toBe(0));

const RELATIONS = Object.entries({
  '=': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<=': (a, b) => a <= b,
  '<': (a, b) => a < b,
});
const CONNECTIVES = Object.entries({
  '\\/': (a, b) => a || b,
  '/\\': (a, b) => a && b,
  '->': (a, b) => !a || b,
  '<-': (a, b) => a || !b,
  '<->': (a, b) => a === b,
});

/** A formula, as MiniZinc and as a function. Atoms recur, so that they meet in several contexts. */
function randomFormula(random) {
  const pick = (choices) => choices[random.below(choices.length)];
  const join = (operators, [leftText, left], [rightText, right]) => {
    const [symbol, apply] = pick(operators);
    return [`(${leftText} ${symbol} ${rightText})`, (x) => apply(left(x), right(x))];
  };
  const variable = (i = random.below(4)) => [`x[${i}]`, (x) => x[i]];
  const constant = (value = pick(VALUES)) => [`${value}`, () => value];
  const total = () => join([['+', (a, b) => a + b]], variable(), variable());
  const member = ([text, value] = variable()) => [
    `(${text} in {-1, 1})`,
    (x) => Math.abs(value(x)) === 1,
  ];
  const comparison = () =>
    join(RELATIONS, variable(), pick([constant, constant, variable, total])());
  const atoms = [member(), ...Array.from({ length: 7 }, comparison)];
  const formula = (depth) =>
    depth === 0 ? pick(atoms) : join(CONNECTIVES, formula(depth - 1), formula(random.below(depth)));
  return join([CONNECTIVES[1]], formula(3), formula(2));
}

const assignments = [0, 1, 2, 3].reduce(
  (all) => all.flatMap((x) => VALUES.map((value) => [...x, value])),
  [[]],
);

test.each(Array.from({ length: MODELS }, (_, seed) => seed))(
  'formula %i has the solutions of brute force',
  (seed) => {
    const [text, holds] = randomFormula(new Random(seed));
    const path = write(
      'logic.mzn',
      `array [0..3] of var -1..2: x; constraint ${text}; output [join(",", [show(v) | v in x])];`,
    );
    const { status, stdout, stderr } = run(MINIZINC, [
      '--solver',
      'tutti',
      '-a',
      '--non-unique',
      path,
    ]);
    expect(status, stderr).toBe(0);
    expect(stdout.split('\n----------\n').slice(0, -1).sort(), text).toEqual(
      assignments.filter(holds).map(String).sort(),
    );
  },
);
