import { expect, test } from 'vitest';
import { parseFlags } from '../src/minizinc/flags.js';

const parse = (line) => parseFlags(line.split(' '));

test('the standard flags are read', () => {
  expect(parse('-a -n 3 -i -f -s -v -r 7 -t 1500 a.fzn')).toEqual({
    path: 'a.fzn',
    plugins: true,
    allSolutions: true,
    solutionLimit: 3,
    intermediate: true,
    freeSearch: true,
    statistics: true,
    verbose: true,
    seed: 7,
    timeLimitSeconds: 1.5,
  });
});

test('zero lifts a limit, and any integer is a seed', () => {
  expect(parse('-n 0 -t 0 -r -1 -')).toMatchObject({
    path: '-',
    allSolutions: true,
    solutionLimit: undefined,
    timeLimitSeconds: undefined,
    seed: 2 ** 32 - 1,
  });
  expect(parse('-r 18446744073709551615 a.fzn').seed).toBe(2 ** 32 - 1);
});

test.each([
  ['-x a.fzn', 'unknown option -x'],
  ['--fast a.fzn', 'unknown option --fast'],
  ['-t soon a.fzn', '-t needs a whole number, but got "soon"'],
  ['-n -1 a.fzn', '-n needs a whole number'],
  ['a.fzn -r', '-r needs a whole number'],
  ['-a', 'expected one FlatZinc file'],
  ['a.fzn b.fzn', 'expected one FlatZinc file'],
])('%s is refused', (line, message) => {
  expect(() => parse(line)).toThrow(message);
});

test('gaps are numbers of 0 or more', () => {
  expect(parse('--absolute-gap 5 --relative-gap 0.01 a.fzn')).toMatchObject({
    absoluteGap: 5,
    relativeGap: 0.01,
  });
  expect(() => parse('--relative-gap 1% a.fzn')).toThrow(/--relative-gap needs a number/);
});
