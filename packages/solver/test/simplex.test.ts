import { Random } from '../src/index.js';
import { expect, test } from 'vitest';
import { SparseVector } from '../src/linear/algebra/sparse-vector.js';
import { type DualSimplex, Side } from '../src/linear/simplex/dual-simplex.js';
import {
  type Dense,
  finish,
  optimumOf,
  randomProgram,
  rescaled,
  simplexOf,
} from './linear-programs.js';

const SCALE = Number(process.env.TUTTI_TEST_SCALE ?? 1);

/** The least that the costs plus the rows times their multipliers can be, which no solution is below. */
function boundBy({ matrix, lower, upper }: Dense, costs: number[], { values }: SparseVector) {
  let bound = 0;
  for (const [j, cost] of costs.entries()) {
    const reduced = matrix.reduce((sum, row, i) => sum + values[i] * row[j], cost);
    bound += reduced * (reduced > 0 ? lower[j] : upper[j]);
  }
  for (const [i, each] of values.entries())
    bound -= each * (each > 0 ? upper : lower)[costs.length + i];
  return bound;
}

/** Solves, and checks the solution and the multipliers, or else the ray. Returns whether it is feasible. */
function check(program: Dense, simplex: DualSimplex, optimum = optimumOf(program)) {
  const { costs, matrix, lower, upper } = program;
  const multipliers = new SparseVector(matrix.length);
  const ending = finish(simplex.solve(Infinity, Infinity));
  expect(ending).toBe(optimum === Infinity ? 'infeasible' : 'optimal');
  if (ending === 'infeasible') {
    simplex.ray(multipliers);
    expect(
      boundBy(
        program,
        costs.map(() => 0),
        multipliers,
      ),
    ).toBeGreaterThan(0);
    return false;
  }
  const values = costs.map((_, j) => simplex.valueOf(j));
  const dot = (row: number[]) => row.reduce((sum, each, j) => sum + each * values[j], 0);
  const excess = [...values, ...matrix.map(dot)].map(
    (each, k) => Math.max(lower[k] - each, each - upper[k]) / (1 + Math.abs(each)),
  );
  expect(Math.max(...excess)).toBeLessThan(1e-4);
  simplex.multipliers(multipliers);
  const tolerance = 1e-5 * (100 + Math.abs(optimum));
  expect(Math.abs(dot(costs) - optimum)).toBeLessThan(tolerance);
  expect(Math.abs(boundBy(program, costs, multipliers) - optimum)).toBeLessThan(tolerance);
  return true;
}

test.each(['plain', 'degenerate', 'tight', 'badly scaled'] as const)(
  '%s programs agree with HiGHS',
  (shape) => {
    let feasible = 0;
    const count = 150 * SCALE;
    for (let seed = 0; seed < count; seed++) {
      const random = new Random(seed);
      const given = randomProgram(random, shape, seed % 25 === 0 ? 250 : 30);
      const program = shape === 'badly scaled' ? rescaled(random, given) : given;
      if (check(program, simplexOf(program, random), optimumOf(given))) feasible++;
    }
    expect(feasible).toBeGreaterThan(count / 5);
    expect(feasible < count).toBe(shape === 'tight');
  },
);

test('warm starts after changes of bounds and after probes agree with HiGHS', () => {
  for (let seed = 0; seed < 30 * SCALE; seed++) {
    const random = new Random(seed);
    const program = randomProgram(random, seed % 2 ? 'plain' : 'degenerate', 40);
    const [min, max] = [[...program.lower], [...program.upper]];
    const simplex = simplexOf(program, random);
    for (let step = 0; step < 12; step++) {
      const column = random.below(program.costs.length);
      const value = min[column] + random.below(max[column] - min[column] + 1);
      const isFreed = random.below(3) === 0;
      program.lower[column] = isFreed ? min[column] : value;
      program.upper[column] = isFreed ? max[column] : value;
      const probed =
        step % 3
          ? undefined
          : finish(
              simplex.probe(
                column,
                program.lower[column],
                program.upper[column],
                Infinity,
                Infinity,
              ),
            );
      simplex.setBounds(column, program.lower[column], program.upper[column]);
      const isFeasible = check(program, simplex);
      if (probed !== undefined)
        expect(probed).toBeCloseTo(isFeasible ? simplex.objective : Infinity, 2);
    }
  }
});

test('any basis will do, even one that is singular or of the wrong size', () => {
  for (let seed = 0; seed < 100 * SCALE; seed++) {
    const random = new Random(seed);
    const program = randomProgram(random, 'degenerate', 30);
    const sides = program.lower.map(() => [Side.Lower, Side.Basic, Side.Upper][random.below(3)]);
    check(program, simplexOf(program, random, sides));
  }
});

test('a solve that is dropped at any yield, or stopped by its limit, can be taken up again', () => {
  for (let seed = 0; seed < 40 * SCALE; seed++) {
    const random = new Random(seed);
    const program = randomProgram(random, 'plain', 60);
    const optimum = optimumOf(program);
    const simplex = simplexOf(program, random);
    for (let yields = 1; yields < 5; yields++) {
      const work = simplex.solve(Infinity, Infinity);
      for (let i = 0; i < yields; i++) work.next();
    }
    while (finish(simplex.solve(Infinity, 1)) === 'unfinished') {
      expect(simplex.objective).toBeLessThan(optimum + 0.01);
    }
    check(program, simplex, optimum);
  }
});
