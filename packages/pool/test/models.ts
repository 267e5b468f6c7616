import {
  Model,
  Solution,
  allDifferent,
  circuit,
  cumulative,
  element,
  intervalVar,
  noOverlap,
  routes,
  scalarProduct,
  subCircuit,
  sum,
} from '@tutti-cp/concert';
import { graph } from '@tutti-cp/constraints-graph';
import { scheduling } from '@tutti-cp/constraints-scheduling';
import { Random, Solver } from '@tutti-cp/solver';
import { SolutionPool, executeProcessor } from '../src/index.js';

export const solverOf = (model, ...plugins) =>
  new Solver(model, { plugins: [graph, scheduling, ...plugins] });
export const run = (model, chain, options = {}) =>
  solverOf(model).solve({ goal: executeProcessor(chain), ...options });
export const objectives = (solutions) => [...solutions].map((each) => each.objective);
export const arrays = (solutions) => [...solutions].map((each) => each.toArray());

export function poolOf(model, rows, options?) {
  return new SolutionPool(model, options).setContents(
    rows.map((row) => new Solution(model, [row].flat())),
  );
}

/** One variable, which is also the cost. */
export function line() {
  const model = new Model();
  const x = model.intVar(0, 99, 'x');
  model.add(x.ne(13).setName('x != 13'));
  return { model: model.minimize(x), x };
}

export function knapsack(seed, size = 12) {
  const random = new Random(seed);
  const model = new Model();
  const taken = model.boolVars(size);
  const amounts = () => taken.map(() => 1 + random.below(20));
  model.add(scalarProduct(amounts(), taken).le(4 * size), taken[0].or(taken[1]));
  return model.maximize(scalarProduct(amounts(), taken));
}

export function assignment(seed, size = 6) {
  const random = new Random(seed);
  const model = new Model();
  const x = model.intVars(
    size,
    [...Array(size + 1).keys()].map((i) => 2 * i),
  );
  model.add(allDifferent(x), x[0].lt(x[1]));
  model.minimize(sum(x.map((each) => each.minus(random.below(2 * size)).abs())));
  return model.thenMaximize(x[0]);
}

export function tour(seed, size = 8, kind = 'symmetric') {
  const random = new Random(seed);
  const towns = Array.from({ length: size }, () => [random.below(100), random.below(100)]);
  const detour = () => (kind === 'asymmetric' ? random.below(40) : 0);
  const costs = towns.map(([x, y]) =>
    towns.map(([u, v]) => Math.round(Math.hypot(x - u, y - v)) + detour()),
  );
  const model = new Model();
  const next = model.intVars(size, 0, size - 1);
  const length = sum(next.map((to, from) => element(costs[from], to)));
  if (kind === 'selective') {
    model.add(subCircuit(next), length.le(200));
    return model.maximize(sum(next.map((to, from) => to.ne(from))));
  }
  const demands = next.map((_, node) => (node < 2 ? 0 : 1));
  model.add(
    kind === 'fleet' ? routes(next, { capacities: [size / 2, size / 2], demands }) : circuit(next),
  );
  return model.minimize(kind === 'costless' ? next[0].plus(next[1]) : length);
}

export function shop(seed, size = 4, isFlexible = false) {
  const random = new Random(seed);
  const model = new Model();
  const makespan = model.intVar(0, 10 * size * size);
  const machines = Array.from({ length: size }, () => []);
  for (let job = 0; job < size; job++) {
    let previous;
    for (const machine of random.shuffle([...machines])) {
      const duration = isFlexible ? ([random.below(4), 5] as const) : 1 + random.below(9);
      const task = intervalVar(model, {
        start: [0, 10 * size * size],
        duration,
        optional: isFlexible && job === 0,
      });
      if (previous) model.add(previous.endsBeforeStart(task));
      machine.push((previous = task));
    }
    model.add(previous.end.le(makespan));
  }
  for (const tasks of machines)
    model.add(
      isFlexible
        ? cumulative(
            tasks,
            tasks.map(() => 1),
            2,
          )
        : noOverlap(tasks),
    );
  return model.minimize(makespan);
}

export const MODELS = {
  knapsack,
  assignment,
  tour,
  'asymmetric tour': (seed) => tour(seed, 8, 'asymmetric'),
  'tour without costs': (seed) => tour(seed, 8, 'costless'),
  subcircuit: (seed) => tour(seed, 8, 'selective'),
  fleet: (seed) => tour(seed, 8, 'fleet'),
  shop,
  project: (seed) => shop(seed, 3, true),
};
