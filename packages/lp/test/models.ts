/** Random models of the shapes that a relaxation is for. */
import * as cp from '@tutti-cp/concert';
import { Random, searchMethods } from '@tutti-cp/solver';
import { between } from '@tutti-cp/solver/testing';
import { DualSimplex } from '@tutti-cp/solver/linear';
import { vi } from 'vitest';
import { generators, pick, repeat } from '../../solver/test/random-models/generators.js';
import { lp } from '../src/index.js';
import { lpMethod } from '../src/search/method.js';

export const SCALE = Number(process.env.TUTTI_TEST_SCALE ?? 1);
export const SEED = Number(process.env.TUTTI_TEST_SEED ?? 0);

/** The plugin, but with no wait for its first turn. */
export const impatientLp = {
  ...lp,
  extensions: lp.extensions.map((each) =>
    each.point === searchMethods ? searchMethods.of(lpMethod(0)) : each,
  ),
};

/** Knapsacks, covers, packings and equations, most of which some one assignment satisfies. */
export function linearRows(random: Random, variables: cp.IntVar[], count: number, largest = 9) {
  const point = new Map(variables.map((x) => [x, pick(random, [...x.domain])]));
  return repeat(count, () => {
    const terms = random.shuffle([...variables]).slice(0, between(random, 2, variables.length));
    const shape = random.below(6);
    if (shape === 0) return cp.sum(terms.slice(0, 3)).le(between(random, 1, 2));
    const weights = terms.map(() => between(random, shape < 3 ? -largest : 1, largest));
    const total = terms.reduce((sum, x, i) => sum + weights[i] * point.get(x), 0);
    const sum = cp.scalarProduct(weights, terms);
    if (shape === 1) return sum.eq(total);
    return shape % 2
      ? sum.le(total + between(random, -1, 4))
      : sum.ge(total - between(random, -1, 4));
  });
}

export function setObjective(model: cp.Model, random: Random, terms: cp.IntExpr[], largest = 20) {
  const total = cp.scalarProduct(
    terms.map(() => between(random, -largest, largest)),
    terms,
  );
  return random.below(2) ? model.minimize(total) : model.maximize(total);
}

/** Constraints of every core kind, and mostly an objective with expressions of every kind. */
export function anyConstraints(model: cp.Model, random: Random, variables: cp.IntVar[]) {
  const { constraint, expression } = generators(random, variables);
  if (random.below(4) > 0)
    setObjective(model, random, [...variables, expression(2), expression(1)], 5);
  return repeat(between(random, 1, 2), () => constraint(between(random, 0, 2)));
}

/** Spoils all that the simplex proposes, from slightly to utterly, until the mocks are restored. */
export function addNoise() {
  for (const name of ['multipliers', 'ray', 'tableauRow'] as const) {
    const original = DualSimplex.prototype[name];
    vi.spyOn(DualSimplex.prototype, name).mockImplementation(function (...args) {
      original.apply(this, args);
      const vector = args.at(-1);
      // The same proposal gets the same noise, so that runs still repeat.
      const random = new Random(Math.round(1e6 * vector.squaredNorm() + this.work) % 2 ** 30);
      const size = pick(random, [1e-9, 1e-4, 0.01, 0.3, 5, 1e12, 1e300, Infinity, NaN]);
      for (let row = 0; row < vector.values.length; row++) {
        if (random.below(3) === 0) vector.add(row, size * (2 * random.fraction() - 1));
      }
    });
  }
}
