import { Random } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';
import { booleanBuiltins } from '../src/builtins/boolean.js';
import { countingBuiltins } from '../src/builtins/counting.js';
import { integerBuiltins } from '../src/builtins/integer.js';
import { sequenceBuiltins } from '../src/builtins/sequence.js';
import { MEANINGS } from './meanings.js';
import { solutions } from './run.js';

const CALLS_PER_FORM = 20;
const BOOLEAN = [false, true];
const DOMAINS = {
  x: [-2, -1, 0, 1, 2, 3],
  y: [-3, 0, 1, 2],
  z: [1, 2, 3, 4],
  p: BOOLEAN,
  q: BOOLEAN,
  r: BOOLEAN,
};

/** Draws arguments. They come from few variables, so that one is often used twice. */
function drawer(random) {
  const pick = (choices) => choices[random.below(choices.length)];
  const length = random.below(4);
  const draw = {
    c: () => pick([-2, -1, 0, 1, 2, 3]),
    n: () => random.below(4),
    t: () => pick(BOOLEAN),
    i: () => pick(['x', 'y', 'z', draw.c()]),
    b: () => pick(['p', 'q', 'r', draw.t()]),
    s: () => new Set(draw.many('c', draw.n())),
    many: (letter, size) => Array.from({ length: size }, draw[letter]),
    any: (letter) => draw.many(letter, draw.n()),
  };
  for (const letter of 'cntib') draw[letter.toUpperCase()] = () => draw.many(letter, length);
  return draw;
}

function spell(argument) {
  if (argument instanceof Set) return `{${[...argument]}}`;
  return Array.isArray(argument) ? `[${argument.map(spell)}]` : `${argument}`;
}

function evaluate(argument, values) {
  if (Array.isArray(argument)) return argument.map((each) => evaluate(each, values));
  return typeof argument === 'string' ? values[argument] : argument;
}

function compareWithBruteForce(name, args, holds, annotation = '') {
  const used = Object.keys(DOMAINS).filter((variable) => args.flat().includes(variable));
  const type = (variable) => (DOMAINS[variable] === BOOLEAN ? 'bool' : `{${DOMAINS[variable]}}`);
  const text = `${used.map((variable) => `var ${type(variable)}: ${variable} :: output_var;`).join('\n')}
    constraint ${name}(${args.map(spell)})${annotation}; solve satisfy;`;
  const expected = used
    .reduce(
      (all, variable) =>
        all.flatMap((each) => DOMAINS[variable].map((value) => ({ ...each, [variable]: value }))),
      [{}],
    )
    .filter((values) => holds(...evaluate(args, values)));
  const sorted = (list) => list.map((values) => JSON.stringify(values)).sort();
  expect(sorted(solutions(text)), text).toEqual(sorted(expected));
}

describe.each([
  ['', undefined],
  ['_reif', (holds, control) => holds === control],
  ['_imp', (holds, control) => holds || !control],
])('builtin%s has the solutions of brute force', (suffix, link) => {
  test.each(MEANINGS)('%s', (name, shape, meaning) => {
    const random = new Random(1);
    for (let call = 0; call < CALLS_PER_FORM; call++) {
      const draw = drawer(random);
      const args =
        typeof shape === 'string' ? [...shape].map((letter) => draw[letter]()) : shape(draw);
      const annotation = ['', ':: domain', ':: bounds'][call % 3];
      const controlled = (...values) => link(meaning(...values.slice(0, -1)), values.at(-1));
      if (link === undefined) compareWithBruteForce(name, args, meaning, annotation);
      else compareWithBruteForce(name + suffix, [...args, draw.b()], controlled, annotation);
    }
  });
});

test('every builtin of the core has a meaning to be tested against', () => {
  const declared = {
    ...integerBuiltins,
    ...booleanBuiltins,
    ...countingBuiltins,
    ...sequenceBuiltins,
  };
  expect(new Set(MEANINGS.map(([name]) => name))).toEqual(new Set(Object.keys(declared)));
});
