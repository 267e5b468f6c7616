import {
  Model,
  and,
  circuit,
  cumulative,
  element,
  max,
  noOverlap,
  subCircuit,
  sum,
} from '@tutti-cp/concert';
import { Random } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';
import { headStart } from '../src/index.js';
import { optimumOf, range, solverOf } from './models.js';

const named = (model, expression) => {
  const variable = model.intVar(-1e6, 1e6);
  model.add(variable.eq(expression));
  return variable;
};

describe('a job shop keeps its specialist', () => {
  const plain = {
    start: (model) => model.intVar(0, 50),
    duration: (_, time) => time,
    precede: (end, start) => end.le(start),
    machine: (tasks) => noOverlap(tasks),
    objective: (model, ends) => model.minimize(max(ends)),
  };

  test.each(
    Object.entries({
      'as it is': {},
      'with downtime as a constant': {
        machine: (tasks) => noOverlap([...tasks, { start: 40, duration: 1 }]),
      },
      'with downtime as a fixed variable': {
        machine: (tasks, model) =>
          noOverlap([...tasks, { start: model.intVar(40, 40), duration: 1 }]),
      },
      'with set-ups of zero': {
        machine: (tasks) => noOverlap(tasks, { setups: tasks.map(() => tasks.map(() => 0)) }),
      },
      'with machines of capacity 1': {
        machine: (tasks) =>
          cumulative(
            tasks,
            tasks.map(() => 1),
            1,
          ),
      },
      'with tasks that must be present': {
        machine(tasks, model) {
          const presence = model.intVar(1, 1).eq(1);
          model.add(presence);
          return noOverlap(tasks.map((task) => ({ ...task, presence })));
        },
      },
      'with shifted starts': { start: (model) => model.intVar(7, 57).minus(7) },
      'with releases as constraints': {
        start(model) {
          const start = model.intVar(-20, 50);
          model.add(start.gt(1));
          return start;
        },
      },
      'with durations as fixed variables': { duration: (model, time) => model.intVar(time, time) },
      'with precedences denied the other way': { precede: (end, start) => start.lt(end).not() },
      'with precedences times 3': {
        precede: (end, start) => and([start.times(3).ge(end.times(3).minus(2))]),
      },
      'with the makespan times 2': {
        objective: (model, ends) => model.minimize(max(ends).times(2)),
      },
      'with each end times 2': {
        objective: (model, ends) => model.minimize(max(ends.map((end) => end.times(2).plus(1)))),
      },
      'with the time left maximised': {
        objective: (model, ends) => model.maximize(sum([99, max(ends).negate()])),
      },
      'with named maxima of two': {
        objective: (model, ends) =>
          model.minimize(ends.reduce((a, b) => named(model, max([a, b, 3])))),
      },
    }),
  )('%s', (_, wording) => {
    const { start, duration, precede, machine, objective } = { ...plain, ...wording };
    const model = new Model();
    const jobs = [
      [3, 2],
      [2, 4],
      [4, 1],
    ].map((times) =>
      times.map((time) => ({ start: start(model), duration: duration(model, time) })),
    );
    const endOf = (task) => task.start.plus(task.duration);
    model.add(jobs.map(([first, second]) => precede(endOf(first), second.start)));
    model.add(
      [0, 1].map((step) =>
        machine(
          jobs.map((job) => job[step]),
          model,
        ),
      ),
    );
    objective(
      model,
      jobs.map((job) => endOf(job[1])),
    );
    expect(headStart(model).objective).toBe(optimumOf(model));
  });
});

describe('a tour keeps its specialist and its bound', () => {
  const SIZE = 25;
  const random = new Random(3);
  const towns = range(SIZE).map(() => [random.below(1000), random.below(1000)]);
  const distances = towns.map(([x, y]) =>
    towns.map(([u, v]) => Math.round(Math.hypot(x - u, y - v))),
  );
  const plain = {
    successor: (model) => model.intVar(0, SIZE - 1),
    tour: (next) => circuit(next),
    leg: (_, from, to) => element(distances[from], to),
    objective: (model, legs) => model.minimize(sum(legs)),
  };

  test.each(
    Object.entries({
      'as it is': {},
      'with nodes from 1': { successor: (model) => model.intVar(1, SIZE).minus(1) },
      'with nodes counted backwards': {
        successor: (model) => sum([SIZE, model.intVar(1, SIZE).negate()]),
      },
      'with a constant successor': {
        successor: (model, node) => (node === 3 ? 8 : model.intVar(0, SIZE - 1)),
      },
      'as a subcircuit through all nodes': {
        tour: (next) => and([subCircuit(next), ...next.map((to, node) => to.eq(node).not())]),
      },
      'with named legs and indices': {
        leg: (model, from, to) =>
          named(model, element(distances.flat(), named(model, to.plus(from * SIZE)))),
      },
      'with a term for each arc': {
        leg: (_, from, to) =>
          sum(distances[from].map((distance, head) => to.eq(head).times(distance))),
      },
      'with a toll at each node': {
        leg: (_, from, to) =>
          element(
            distances[from].map((each) => each + 5 * from),
            to,
          ),
      },
      'with a running total, doubled and maximised': {
        objective: (model, legs) =>
          model.maximize(legs.reduce((a, b) => named(model, a.plus(b))).times(-2)),
      },
    }),
  )('%s', (_, wording) => {
    const { successor, tour, leg, objective } = { ...plain, ...wording };
    const model = new Model();
    const next = range(SIZE).map((node) => successor(model, node));
    objective(
      model.add(tour(next)),
      next.map((to, from) => leg(model, from, to)),
    );
    const proof = solverOf(model).solve({ methods: [], failureLimit: 100 });
    expect(proof).toMatchObject({ status: 'optimal', statistics: { solutions: 1 } });
    expect(headStart(model).objective).toBe(proof.objective);
  });
});
