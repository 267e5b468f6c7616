import { expect, test } from 'vitest';
import { readFlatZinc } from '../src/index.js';
import { fault, run, solutions } from './run.js';

const search = { id: 'int_search', args: ['xs', 'input_order', 'indomain_max', 'complete'] };
const MODEL = {
  variables: {
    early: { type: 'int', rhs: 'y' },
    x: {
      type: 'int',
      domain: [
        [-1, 1],
        [4, 5],
      ],
    },
    y: { type: 'int', domain: [[0, 3]], introduced: true },
    b: { type: 'bool', defined: true },
    seven: { type: 'int', rhs: 7 },
  },
  arrays: { weights: { a: [1, 1] }, xs: { a: ['x', 'y'] } },
  constraints: [
    {
      id: 'int_lin_eq',
      args: ['weights', 'xs', 4],
      ann: ['domain', { id: 'path', args: [{ string: 'a"\\' }] }],
    },
    { id: 'set_in_reif', args: ['x', { set: [[4, 9]] }, 'b'], defines: 'b' },
    { id: 'bool_clause', args: [[true], []] },
  ],
  output: ['xs', 'b', 'early', 'seven'],
  solve: { method: 'satisfy', ann: [{ id: 'seq_search', args: [[search]] }] },
  version: '1.0',
};
const ANSWER = [
  { xs: [4, 0], b: true, early: 0, seven: 7 },
  { xs: [1, 3], b: false, early: 3, seven: 7 },
];

test('variables, arrays, constraints, outputs and search are read', () => {
  expect(solutions(JSON.stringify(MODEL))).toEqual(ANSWER);
});

test('the sections may come in any order', () => {
  const entries = Object.entries(MODEL);
  for (const order of [entries.toReversed(), entries.toSorted()]) {
    expect(solutions(JSON.stringify(Object.fromEntries(order), null, 1))).toEqual(ANSWER);
  }
});

test('escapes in names are decoded', () => {
  expect(solutions(JSON.stringify(MODEL).replace('["x","y"]', '["\\u0078","y"]'))).toEqual(ANSWER);
});

test('an objective is optimised', async () => {
  const model = { ...MODEL, output: ['xs'], solve: { method: 'minimize', objective: 'x' } };
  expect(await run(JSON.stringify(model))).toBe(
    'xs = array1d(1..2, [1, 3]);\n----------\n==========\n',
  );
});

test('a warm start becomes a hint', () => {
  const ann = [{ id: 'warm_start', args: ['xs', [1, 3]] }];
  const { hint } = readFlatZinc(JSON.stringify({ ...MODEL, solve: { method: 'satisfy', ann } }));
  expect([...hint.values()]).toEqual([1, 3]);
});

test.each([
  [
    '"variables": {\n"f": {"type": "float", "domain": [[0.0, 1.5]]}}, "output": ["f"], "solve": {"method": "satisfy"}',
    '"f"',
  ],
  ['"variables": {\n"s": {"type": "set of int"}}', '"s" is a set variable'],
  ['"variables": {\n"x": {"type": "int", "domain": [1, 2]}}', 'a range must be an array'],
  ['"variables": {\n"x": {"type": "int", "rhs": "w"}}', '"w" is not declared'],
  ['"variables": {\n"x": {}}', '"type" must be a string'],
  ['"constraints": [\n{"id": "int_le", "args": ["w", 1]}]', '"w" is not declared'],
  ['"constraints": [\n{"id": "int_le", "args": [null, 1]}]', 'expected a literal'],
  ['"constraints": [\n{"id": "int_le" "args": []}]', 'expected "," or "}", but found "args"'],
  ['"output": [],\n"output": []', 'two "output" sections'],
  ['"output": [\n"\\q"]', 'invalid escape'],
  ['"solve":\n{"method": "maximize"}', 'no objective to maximize'],
  ['"solve":\n{"method": "prove"}', '"method" must be'],
])('fault %# is named, with its line', (members, message) => {
  const found = fault(`{\n${members}\n}`);
  expect(found).toContain(message);
  expect(found).toMatch(/^3: /);
});

test('no truncation or wrong value crashes the reader', () => {
  const text = JSON.stringify(MODEL);
  expect(fault('{}')).toBe('1: the object has no "solve"');
  for (let end = 0; end < text.length; end++) expect(fault(text.slice(0, end))).toMatch(/^1: /);
  for (const { 0: old, index } of text.matchAll(/"\w+"(?!:)|-?\d+|\[[^[\]]*\]|\{[^{}]*\}/g)) {
    for (const value of ['null', '1.5', '[]', '{}', '"x"', '"xs"', '7', 'true', '[[]]']) {
      const damaged = text.slice(0, index) + value + text.slice(index + old.length);
      expect(fault(damaged)).toMatch(/^(1: |no error)/);
    }
  }
});
