import {
  Model,
  Solution,
  circuit,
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
import { ls } from '../src/index.js';

export const range = (count) => [...Array(count).keys()];
export const solverOf = (model, ...plugins) =>
  new Solver(model, { plugins: [graph, scheduling, ls, ...plugins] });
export const optimumOf = (model) => solverOf(model).solve({ methods: [] }).objective;

function map(size, seed, detour) {
  const random = new Random(seed);
  const towns = range(size).map(() => [random.below(100), random.below(100)]);
  const distances = towns.map(([x, y], from) =>
    towns.map(([u, v], to) =>
      from === to ? 0 : Math.round(Math.hypot(x - u, y - v)) + random.below(detour),
    ),
  );
  const model = new Model();
  const next = model.intVars(size, 0, size - 1, 'next');
  const length = sum(next.map((to, from) => element(distances[from], to)));
  const inOrder = () =>
    new Solution(
      model,
      range(size).map((node) => (node + 1) % size),
    );
  return { model, next, length, random, inOrder };
}

export function salesman(size, seed = 1, detour = 0) {
  const made = map(size, seed, detour);
  made.model.add(circuit(made.next)).minimize(made.length);
  return made;
}

export function orienteering(size, seed = 1, detour = 0) {
  const made = map(size, seed, detour);
  const { model, next, length, random } = made;
  const scores = range(size).map(() => 1 + random.below(20));
  model.add(subCircuit(next), length.le(200), next[0].ne(0));
  model.maximize(
    scalarProduct(
      scores,
      next.map((to, node) => to.ne(node)),
    ),
  );
  return made;
}

export function prizeCollecting(size, seed = 1) {
  const made = map(size, seed, 10);
  const { model, next, length, random } = made;
  const prizes = range(size).map(() => random.below(60));
  model.add(subCircuit(next));
  model.minimize(
    length.minus(
      scalarProduct(
        prizes,
        next.map((to, node) => to.ne(node)),
      ),
    ),
  );
  return made;
}

export function vehicles(size, seed = 1) {
  const made = map(size, seed, 5);
  const demands = range(size).map((node) => (node < 3 ? 0 : 1 + made.random.below(9)));
  const third = Math.ceil(demands.reduce((a, b) => a + b) / 3);
  made.model.add(routes(made.next, { capacities: [third + 3, third + 1, third], demands }));
  made.model.minimize(made.length);
  return made;
}

/** With `lags`, durations may be 0 and a job's steps may overlap or wait. */
export function jobShop(jobs, machineCount, seed = 1, lags = false) {
  const random = new Random(seed);
  const model = new Model();
  const makespan = model.intVar(0, 2000, 'makespan');
  const machines = range(machineCount).map(() => []);
  const steps = range(jobs).map(() =>
    random.shuffle(range(machineCount)).map((machine) => {
      const duration = lags ? random.below(8) : 1 + random.below(30);
      const interval = intervalVar(model, { start: [lags ? random.below(5) : 0, 2000], duration });
      machines[machine].push(interval);
      return interval;
    }),
  );
  for (const job of steps) {
    for (const [i, step] of job.entries()) {
      if (lags || i === job.length - 1) model.add(step.end.le(makespan));
      if (i > 0)
        model.add(
          lags
            ? job[i - 1].startsBeforeStart(step, random.below(8))
            : job[i - 1].endsBeforeStart(step),
        );
    }
  }
  model.add(machines.map((tasks) => noOverlap(tasks))).minimize(makespan);
  return { model, steps, makespan };
}

export function knapsack(size, seed = 1) {
  const random = new Random(seed);
  const model = new Model();
  const taken = model.boolVars(size, 'taken');
  const amounts = () => range(size).map(() => 1 + random.below(30));
  model.add(
    scalarProduct(amounts(), taken).le(5 * size),
    scalarProduct(amounts(), taken).le(5 * size),
  );
  model.maximize(scalarProduct(amounts(), taken));
  return {
    model,
    taken,
    empty: new Solution(
      model,
      taken.map(() => 0),
    ),
  };
}
