/** The rows that the graph and scheduling plugins contribute. */
import * as cp from '@tutti-cp/concert';
import { graph } from '@tutti-cp/constraints-graph';
import { scheduling } from '@tutti-cp/constraints-scheduling';
import { Random, Solver } from '@tutti-cp/solver';
import { between, checkConstraint } from '@tutti-cp/solver/testing';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { repeat } from '../../solver/test/random-models/generators.js';
import { eagerLp } from '../src/index.js';
import { Builder } from '../src/rows/builder.js';
import { SCALE, SEED, impatientLp, setObjective } from './models.js';

afterEach(() => void vi.restoreAllMocks());

function successors(model: cp.Model, random: Random, count: number) {
  const next = repeat(count, () =>
    model.intVar(random.shuffle(repeat(count, (i) => i)).slice(random.below(3))),
  );
  setObjective(
    model,
    random,
    next.flatMap((each) => repeat(count, (head) => each.eq(head))),
  );
  return next;
}

function tasks(model: cp.Model, random: Random) {
  const all = repeat(4, (i) => {
    const release = random.below(3);
    const start = model.intVar(release, release + between(random, 1, 4));
    const duration = i === 0 ? model.intVar(random.below(2), 2) : between(random, 1, 3);
    return { start, duration, ...(random.below(3) === 0 && { presence: model.boolVar() }) };
  });
  setObjective(model, random, [...model.variables]);
  return all;
}

const BUILDS = {
  circuit: (model, random) => cp.circuit(successors(model, random, 5)),
  subCircuit: (model, random) => cp.subCircuit(successors(model, random, 5)),
  routes: (model, random) => {
    const demands = [0, 0, ...repeat(3, () => between(random, 1, 3))];
    return cp.routes(successors(model, random, 5), {
      capacities: [between(random, 3, 5), 4],
      demands,
    });
  },
  noOverlap: (model, random) => cp.noOverlap(tasks(model, random)),
  cumulative: (model, random) =>
    cp.cumulative(
      tasks(model, random),
      [model.intVar(1, 2), 2, 1, between(random, 0, 3)],
      model.intVar(2, 3),
    ),
};

describe('the test kit accepts the rows and cuts of', () => {
  test.each(Object.keys(BUILDS))('%s', (name) => {
    const rows = vi.spyOn(Builder.prototype, 'atMost');
    let cuts = 0;
    rows.mockImplementation(function (...args) {
      if (this.isSealed) cuts++;
      Object.getPrototypeOf(Builder.prototype).atMost.apply(this, args);
    });
    const plugins = [graph, scheduling, eagerLp];
    const options = {
      plugins,
      instances: 15 * SCALE,
      seed: SEED,
      logical: false,
      filterLevel: 'low',
    } as const;
    expect(checkConstraint(BUILDS[name], options).solutions).toBeGreaterThan(15);
    expect(cuts).toBeGreaterThan(0);
  });
});

const options = { failureLimit: 500, tuning: { restartFailures: 1, shares: { lp: 1e6 } } };

test("the weighted completion time of one machine is bounded by Smith's rule", () => {
  const [model, random] = [new cp.Model(), new Random(0)];
  const jobs = repeat(12, () => ({
    start: model.intVar(0, 200),
    duration: between(random, 1, 9),
    weight: between(random, 1, 9),
  }));
  model.add(cp.noOverlap(jobs.map(({ start, duration }) => ({ start, duration }))));
  model.minimize(cp.sum(jobs.map(({ start, weight }) => start.times(weight))));
  let [time, optimum] = [0, 0];
  for (const { duration, weight } of jobs.toSorted(
    (a, b) => a.duration / a.weight - b.duration / b.weight,
  )) {
    optimum += weight * time;
    time += duration;
  }
  expect(new Solver(model, { plugins: [scheduling, impatientLp] }).solve(options).bound).toBe(
    optimum,
  );
});

test('a tour through clusters is bounded by more than its cheapest subtours', () => {
  const model = new cp.Model();
  const next = model.intVars(18, 0, 17);
  const leaves = (node, head) => Math.floor(node / 3) !== Math.floor(head / 3);
  const crossings = next.flatMap((each, node) =>
    repeat(18, (head) => (leaves(node, head) ? each.eq(head) : 0)),
  );
  model.add(cp.circuit(next)).minimize(cp.sum(crossings));
  const solver = new Solver(model, { plugins: [graph, impatientLp] });
  solver.setDefaultFilterLevel(cp.kinds.circuit, 'low');
  expect(solver.solve(options)).toMatchObject({ status: 'optimal', objective: 6 });
});
