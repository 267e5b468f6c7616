import { Random } from '@tutti-cp/solver';
import { expect, test } from 'vitest';
import { readFlatZinc } from '../src/index.js';
import { fault, solutions } from './run.js';

const EVERYTHING = `% A comment with ; and " and ü
predicate own(array [int] of var int: xs, var 1..3: y, set of {1,2}: s);
int: limit = 0x0A;
bool: yes = true;
float: unused = -1.5e-3;
set of int: odd = {5, 1, 3};
array [1..2] of set of int: sets = [1..2, {}];
array [1..2] of int: weights = [0o2, -0x1];
var -5..5: x :: output_var :: mzn_path("a \\"; % b");
var {1,3,9}: y :: output_var;
var bool: _b :: output_var = yes;
var 3..9: copy :: output_var = x;
array [1..0] of var int: none :: output_array([1..0]) = [];
array [1..3] of var int: all :: output_array([1..3]) = [x, 7, y,];
array [1..1] of var 4..4: unlisted :: output_array([1..1]);
constraint set_in(x, odd) :: note([1.0..2.0, f(g, "s")]);
constraint int_lin_eq(weights,
    [all[1], y], 7);
constraint int_le(y, limit);
solve satisfy;`;
const ANSWER = [{ x: 5, y: 3, _b: true, copy: 5, none: [], all: [5, 7, 3], unlisted: [4] }];

function* chunks(text, size) {
  const bytes = new TextEncoder().encode(text);
  for (let start = 0; start < bytes.length; start += size) yield bytes.slice(start, start + size);
}

test('every construct is read', () => {
  expect(solutions(EVERYTHING)).toEqual(ANSWER);
});

test.each([1, 2, 7, 64])('chunks of %i bytes give the same model and lines', (size) => {
  expect(solutions(chunks(`\uFEFF${EVERYTHING}`, size))).toEqual(ANSWER);
  expect(fault(chunks(EVERYTHING.replace('y, limit', 'y, w'), size))).toBe(
    '19: "w" is not declared',
  );
});

test.each(['\r\n', '\r', '\r\r\n'])('lines may end with %j', (ending) => {
  const text = EVERYTHING.replaceAll('\n', ending);
  expect(solutions(text)).toEqual(ANSWER);
  expect(fault(text.replace('y, limit', 'y, w'))).toMatch(/^19:/);
});

test('a fault is found before the rest is asked for', () => {
  function* source() {
    yield new TextEncoder().encode('var 1..2: y;\nvar 1..2: y;\nvar 1..2: y;\n');
    throw new Error('read too far');
  }
  expect(fault(source())).toMatch(/^2: .*"y"/);
});

test('many names, and names with the same hash, stay apart', () => {
  const names = [
    'Aa',
    'BB',
    'n'.repeat(70_000),
    ...Array.from({ length: 9000 }, (_, i) => `name_${i}`),
  ];
  const text = `${names.map((name, i) => `int: ${name} = ${i};`).join('\n')}
    array [1..${names.length}] of var int: all :: output_array([1..${names.length}]) = [${names}]; solve satisfy;`;
  expect(solutions(text)).toEqual([{ all: names.map((_, i) => i) }]);
});

test.each([
  ['-infinity..-1', [-2, -1]],
  ['3..infinity', [3, 4]],
  ['-infinity..-2 union {} union 4..infinity', [-2, 4]],
  ['{0,2} union 4..infinity', [0, 2, 4]],
])('the infinite set %s is read', (set, members) => {
  const found = solutions(`var -2..4: x :: output_var; var bool: b :: output_var;
    constraint set_in_reif(x, ${set}, b);
    solve :: int_search([x], input_order, indomain_min, complete) satisfy;`);
  expect(found).toHaveLength(7);
  expect(found.filter(({ b }) => b).map(({ x }) => x)).toEqual(members);
});

test.each([
  'var 1..0: x;',
  'var {}: x;',
  'var 1..3: x = 4;',
  'var 1..3: x; array [1..1] of var 4..5: a = [x];',
  'constraint bool_eq(false, true);',
])('%s has no solution', (items) => {
  expect(solutions(`${items} solve satisfy;`)).toEqual([]);
});

test.each([
  ['var 0.0..1.0: f :: output_var; solve satisfy;', '"f"'],
  ['var set of 1..3: s;', '"s" is a set variable'],
  ['constraint gecode_sort([x]);', 'unknown constraint "gecode_sort"'],
  ['constraint constructor(x);', 'unknown constraint "constructor"'],
  ['constraint int_le(x);', 'int_le takes 2 arguments, but has 1'],
  ['constraint bool_xor(x);', 'bool_xor takes 2 or 3 arguments, but has 1'],
  ['constraint int_le(x, [1]);', 'int_le: expected an integer, but found an array'],
  ['constraint int_le(x, 1.5);', 'int_le: expected an integer, but found a float'],
  ['constraint int_le_reif(x, 1, x);', 'int_le_reif: expected a Boolean, but found a variable'],
  ['constraint int_lin_le([1, 2], [x], 3);', 'got 2 coefficients for 1 terms'],
  ['constraint tutti_table_int([x, x], [1]);', '1 values do not make rows of 2'],
  ['constraint int_le(x 1);', 'expected "," or ")", but found an integer'],
  ['constraint int_le(x, 9007199254740993);', 'beyond ±2^53'],
  ['constraint int_le(x, -infinity);', 'beyond ±2^53'],
  ['constraint set_in(x, 1..2 union x);', '"union" joins sets'],
  ['constraint int_le(x, 12ab);', '"12ab" is not a number'],
  ['constraint int_le(x[1], 1);', '"x" has no element 1'],
  ['constraint int_le(x, 1) :: s("open);', 'a string is not closed'],
  [`constraint int_le(x, ${'['.repeat(100_000)}`, 'nested over'],
  ['var 1..3: x;', '"x" is declared twice'],
  ['var 1..3: y?', 'unexpected "?"'],
  ['int: n;', 'the parameter "n" has no value'],
  ['array [1..2] of int: a = [1];', '"a" must have 2 elements'],
  ['array [0..0] of int: a = [1];', 'start at 1'],
  ['array [1..9999999999] of var bool: a;', 'unlisted elements'],
  ['array [1..1] of var int: a :: output_array([1..2]) = [x];', 'output_array does not fit'],
  ['solve :: int_search([x]) satisfy;', 'int_search needs variables and two choices'],
  ['solve minimise x;', 'but found "minimise"'],
  ['solve satisfy; solve satisfy;', 'nothing after the solve item'],
  ['var 1..3: y;', 'expected a solve item, but found the end of the file'],
])('fault %# is named, with its line', (item, message) => {
  const found = fault(`var 1..3: x;\n\n${item}\n\n`);
  expect(found).toContain(message);
  expect(found).toMatch(/^3: /);
});

test('damaged text is read or refused with a line, and never crashes', () => {
  const random = new Random(2);
  const pieces = EVERYTHING.match(/\w+|\s+|[^]/g);
  for (let trial = 0; trial < 2000; trial++) {
    const damaged = pieces.with(random.below(pieces.length), pieces[random.below(pieces.length)]);
    expect(fault(damaged.join(''))).toMatch(/^(\d+: |no error)/);
  }
  for (let end = 0; end < EVERYTHING.length; end++) {
    expect(fault(EVERYTHING.slice(0, end))).toMatch(/^\d+: /);
  }
});

test('annotations set filter levels', () => {
  const flatZinc = readFlatZinc(`var 1..2: x; var 1..2: y;
    constraint fzn_all_different_int([x, y]) :: domain;
    constraint fzn_all_different_int([x, y]);
    constraint fzn_all_different_int([x, y]) :: bounds; solve satisfy;`);
  const levels = new Map();
  flatZinc.configure({ setFilterLevel: (constraint, level) => levels.set(constraint, level) });
  const given = [...flatZinc.model.constraints].map((constraint) => levels.get(constraint));
  expect(given).toEqual(['extended', undefined, 'medium']);
});
