import { describe, expect, it } from 'vitest';
import { run } from './run.js';

/** A file with the given variables, all shown, and constraints. `x` is `var int: x`. */
function file(variables, constraints, goal = 'satisfy') {
  const declare = (each) => `var ${each.includes(':') ? each : `int: ${each}`} :: output_var;\n`;
  const items = constraints.map((each) => `constraint ${each};\n`);
  return `${variables.map(declare).join('')}${items.join('')}solve ${goal};\n`;
}

const UNSATISFIABLE = /^=====UNSATISFIABLE=====\n$/;
const optimum = (text) => new RegExp(`^[^%]*${text};\n[^%]*==========\n$`);

describe('a proof about unbounded variables stands', () => {
  it.each([
    [
      'where the constraints bound them',
      ['x', 'y'],
      ['int_le(0, x)', 'int_le(0, y)', 'int_lin_le([2, 3], [x, y], 12)'],
      'maximize x',
      optimum('x = 6'),
    ],
    [
      'where the best solution does',
      ['a', 'b', 'end', 'bool: p', 'bool: q'],
      [
        'int_le(0, a)',
        'int_le(0, b)',
        'int_lin_le_reif([1, -1], [a, b], -3, p)',
        'int_lin_le_reif([1, -1], [b, a], -4, q)',
        'bool_clause([p, q], [])',
        'int_lin_le([1, -1], [a, end], -3)',
        'int_lin_le([1, -1], [b, end], -4)',
      ],
      'minimize end',
      optimum('end = 7'),
    ],
    [
      'where only their sum does',
      ['x', 'y'],
      ['int_lin_le([-1, -1], [x, y], -3)', 'int_lin_le([-1, 1], [x, y], -1)'],
      'minimize x',
      optimum('x = 2'),
    ],
    [
      'where each case does',
      ['bool: b', 'bool: p', 'bool: q', '1..9: n', 'cost'],
      [
        'int_eq_reif(cost, 50, p)',
        'int_lin_eq_reif([1, -7], [cost, n], 0, q)',
        'bool_clause([p], [b])',
        'bool_clause([q, b], [])',
      ],
      'maximize cost',
      optimum('cost = 63'),
    ],
    [
      'where large values change nothing',
      ['1..9: x', '1..9: y', 'slack'],
      ['int_lin_le([1, -1], [x, slack], 0)', 'int_times(y, y, x)', 'int_ne(x, 9)'],
      'maximize x',
      optimum('x = 4'),
    ],
    [
      'through squares',
      ['x', 'y', 'a', 'b'],
      ['int_times(x, x, a)', 'int_times(y, y, b)', 'int_lin_eq([1, 1], [a, b], 3)'],
      'satisfy',
      UNSATISFIABLE,
    ],
    [
      'round a cycle',
      ['x', 'y', '0..5: gap'],
      ['int_lin_le([1, 1, -1], [x, gap, y], 0)', 'int_lt(y, x)'],
      'satisfy',
      UNSATISFIABLE,
    ],
    ['by congruences', ['x'], ['int_mod(x, 4, 1)', 'int_mod(x, 6, 2)'], 'satisfy', UNSATISFIABLE],
    [
      'by parity',
      ['x', 'y'],
      ['int_lin_eq([1, 1], [x, y], 10)', 'int_lin_eq([1, -1], [x, y], 3)'],
      'satisfy',
      UNSATISFIABLE,
    ],
    [
      'where they take no part',
      ['x', '1..2: a', '1..2: b', '1..2: c'],
      ['fzn_all_different_int([a, b, c])'],
      'satisfy',
      UNSATISFIABLE,
    ],
  ])('%s', async (_, variables, constraints, goal, expected) => {
    expect(await run(file(variables, constraints, goal))).toMatch(expected);
  });
});

describe('a proof is withheld, with the reason', () => {
  const REASON = '% The search is incomplete: "x" was kept within';

  it('for an objective with no bound', async () => {
    const output = await run(file(['x'], ['int_le(0, x)'], 'maximize x'), { statistics: true });
    expect(output).toContain(`x = 2147483646;\n----------\n${REASON} 0..2147483646`);
    expect(output).not.toMatch(/=====|objectiveBound/);
  });

  it('where the only solutions are out of range', async () => {
    const remainders = ['int_mod(x, 1000003, 5)', 'int_mod(x, 999983, 6)'];
    expect(await run(file(['x'], remainders))).toMatch(
      new RegExp(`^${REASON}.*\n=====UNKNOWN=====\n$`),
    );
  });

  it('for a list of solutions that goes on beyond the range', async () => {
    const source = file(
      ['x', 'bool: p', 'bool: q'],
      ['int_eq_reif(x, 0, p)', 'int_mod(x, 2000000000, 0)', 'int_le(0, x)', 'bool_not(p, q)'],
    );
    const output = await run(source, { allSolutions: true });
    expect(output.match(/^x = .*/gm).sort()).toEqual(['x = 0;', 'x = 2000000000;']);
    expect(output).toContain(REASON);
    expect(output).not.toContain('=====');
  });
});

describe('values beyond 32 bits', () => {
  it.each([
    [
      'in a product with a constant',
      ['boxes', 'cents'],
      ['int_lin_eq([1000000, -1], [boxes, cents], 0)', 'int_le(3000, boxes)'],
      'minimize cents',
      'cents = 3000000000',
    ],
    [
      'in weights',
      ['0..500: late', '0..99999: km', '0..500000099999: cost'],
      [
        'int_lin_le([-300, -1], [late, km], -100900)',
        'int_lin_eq([1, -1000000000, -1], [cost, late, km], 0)',
      ],
      'minimize cost',
      'cost = 4000099700',
    ],
    [
      'in a chain of definitions',
      ['0..100000: x', '1..3: i', 'area', 'price', 'total'],
      [
        'int_lin_eq([1, 1, -1], [area, price, total], 0)',
        'int_times(x, x, area)',
        'array_int_element(i, [5000000000, 7000000001, 3], price)',
      ],
      'maximize total',
      'total = 17000000001',
    ],
    [
      'in a variable that is only pushed',
      ['0..1: a', 'z'],
      [
        'int_lin_le([5000000001, -1], [a, z], 0)',
        'int_lin_le([-7000000003, -1], [a, z], -7000000003)',
      ],
      'minimize z',
      'z = 5000000001',
    ],
    [
      'in a domain',
      ['3000000000..3000000009: x'],
      ['int_mod(x, 7, 0)'],
      'minimize x',
      'x = 3000000003',
    ],
    [
      'in a domain with holes',
      ['{1, 5000000000, 9000000000}: x'],
      ['int_le(x, 8000000000)'],
      'maximize x',
      'x = 5000000000',
    ],
    [
      'where the declared bound is the tighter',
      ['0..9: n', '0..5000000000: x'],
      ['int_times(n, 2000000000, x)'],
      'maximize x',
      'x = 4000000000',
    ],
  ])('are solved %s', async (_, variables, constraints, goal, expected) => {
    expect(await run(file(variables, constraints, goal))).toMatch(optimum(expected));
  });

  it('are listed each once', async () => {
    const source = file(
      ['99999..100000: x', '99999..100000: y', 'area'],
      ['int_times(x, y, area)'],
    );
    const output = await run(source.replace(/([xy]) :: output_var/g, '$1'), { allSolutions: true });
    expect(output.match(/\d+|==========/g).sort()).toEqual([
      '10000000000',
      '9999800001',
      '9999900000',
      '==========',
    ]);
  });

  it('are refused with the line, where a constraint needs variables', async () => {
    const source = file(
      ['1..2: n', 'start'],
      ['int_times(n, 5000000000, start)', 'int_pow(n, start, n)'],
    );
    await expect(run(source)).rejects.toThrow('"int_pow on line 4" is refused');
  });
});

describe('a product of unbounded variables', () => {
  it('leaves small solutions easy to find, and the optimum proven', async () => {
    const squares = ['int_times(x, x, a)', 'int_times(y, y, b)', 'int_lin_eq([1, -1], [a, b], 45)'];
    const source = file(
      ['x', 'y', 'a', 'b'],
      [...squares, 'int_lt(0, x)', 'int_lt(0, y)'],
      'minimize x',
    );
    expect(await run(source)).toMatch(optimum('x = 7'));
  });
});

describe('a range that ends beyond 2^53', () => {
  const scaled = ['int_lin_eq([1000000000, -1], [x, z], 0)'];

  it.each([
    [['0..1000000000: x', '0..100000000000000000: z'], scaled],
    [
      ['0..1000000000: x', 'z'],
      [...scaled, 'set_in(z, 0..100000000000000000)'],
    ],
  ])('gives no optimum at 2^53 or past the end (%#)', async (variables, constraints) => {
    const output = await run(file(variables, constraints, 'maximize x'));
    expect(output).toMatch(
      /^x = 9007199;\n[^=]*= 9007199000000000;\n-+\n% The search is incomplete: "z"[^=]*$/,
    );
  });

  it('is refused if it begins there too', async () => {
    const source = file(['100000000000000000..900000000000000000: z'], []);
    await expect(run(source)).rejects.toThrow('the values of "z" lie beyond');
  });
});

it('an end that the constraints give is no cut', async () => {
  const remainders = ['int_mod(x, 3, 2)', 'int_mod(x, 5, 3)', 'int_mod(x, 7, 2)'];
  expect(await run(file(['1..9000000000: x'], remainders, 'minimize x'))).toMatch(
    optimum('x = 23'),
  );
});
