import { Model, Solution, allDifferent, scalarProduct } from '@tutti-cp/concert';
import { Random } from '@tutti-cp/solver';

export function queens(size) {
  const model = new Model();
  const rows = model.intVars(size, 0, size - 1, 'row');
  model.add(
    allDifferent(rows),
    allDifferent(rows.map((row, i) => row.plus(i))),
    allDifferent(rows.map((row, i) => row.minus(i))),
  );
  return { model, rows };
}

/** One more pigeon than holes, stated pair by pair: infeasible, and hard to prove so. */
export function pigeons(holes) {
  const model = new Model();
  const x = model.intVars(holes + 1, 1, holes);
  x.forEach((a, i) => x.slice(0, i).forEach((b) => model.add(a.ne(b))));
  return { model, x };
}

/** A few variables under comparisons, some of them in disjunctions. */
export function smallModel(seed, count = 5) {
  const random = new Random(seed);
  const model = new Model();
  const x = model.intVars(count, -1, 2, 'x');
  const pick = () => x[random.below(count)];
  const terms = (length) =>
    scalarProduct(
      Array.from({ length }, () => random.below(7) - 3),
      Array.from({ length }, pick),
    );
  const comparison = () =>
    terms(2 + random.below(2))[['le', 'ge', 'ne'][random.below(3)]](random.below(5) - 2);
  for (let i = 2 + random.below(4); i > 0; i--) {
    model.add(random.below(2) ? comparison() : comparison().or(pick().times(pick()).eq(pick())));
  }
  return { model, x, random, terms, comparison };
}

export function bruteForce(model) {
  let rows = [[]];
  for (const { domain } of model.variables)
    rows = rows.flatMap((row) => [...domain].map((v) => [...row, v]));
  return rows
    .map((row) => new Solution(model, row))
    .filter((each) => each.violations().length === 0);
}

export const keys = (solutions, over) =>
  [...solutions].map((each) => (over ? each.values(over) : each.toArray()).join()).sort();

export const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

export const least = (solutions, expression) =>
  solutions.length === 0 ? undefined : Math.min(...solutions.map((each) => each.value(expression)));
