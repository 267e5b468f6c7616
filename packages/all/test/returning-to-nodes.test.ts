import {
  Model,
  Solver,
  circuit,
  cumulative,
  element,
  generate,
  noOverlap,
  sum,
} from '@tutti-cp/all';
import { expect, test } from 'vitest';

const numbers = (seed) => (count) => (seed = (seed * 48271) % 2147483647) % count;

function shop(seed, resource) {
  const below = numbers(seed);
  const model = new Model();
  const cost = model.intVar(0, 300);
  const machines = [[], [], []];
  for (let job = 0; job < 6; job++) {
    const first = below(3);
    const tasks = machines.map(() => ({ start: model.intVar(0, 300), duration: 1 + below(9) }));
    for (const [step, task] of tasks.entries()) {
      machines[(first + step) % 3].push(task);
      model.add(task.start.plus(task.duration).le(tasks[step + 1]?.start ?? cost));
    }
  }
  model.add(...machines.map(resource));
  return { model, cost, decisions: machines.flat().map(({ start }) => start) };
}

function tour(seed) {
  const below = numbers(seed);
  const model = new Model();
  const next = model.intVars(14, 0, 13);
  const places = next.map(() => [below(100), below(100)]);
  const from = ([x, y]) => places.map(([u, v]) => Math.round(Math.hypot(x - u, y - v)));
  model.add(circuit(next));
  return { model, cost: sum(next.map((to, i) => element(from(places[i]), to))), decisions: next };
}

const shared = (tasks) => cumulative(tasks, [2, 1, 2, 2, 1, 2], 3);

test.each([
  ['noOverlap', (seed) => shop(seed, (tasks) => noOverlap(tasks))],
  ['cumulative', (seed) => shop(seed, shared)],
  ['circuit', tour],
])('a search returns to its nodes although the rules of %s adapt', (_, build) => {
  for (const seed of [1, 2, 3]) {
    const { model, cost, decisions } = build(seed);
    model.minimize(cost);
    const { status, objective } = new Solver(model).solve({
      goal: generate(decisions, { chooseVariable: 'smallestMin', chooseValue: 'split' }),
      order: 'limitedDiscrepancy',
      failureLimit: 1500,
    });
    const optimum = new Solver(model).solve().objective;
    if (status === 'optimal') expect(objective).toBe(optimum);
    else expect(objective).toBeGreaterThanOrEqual(optimum);
  }
});
