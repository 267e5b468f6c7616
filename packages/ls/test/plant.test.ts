import * as cp from '@tutti-cp/all';
import { structureOf } from '@tutti-cp/concert/structure';
import { Solver as PlainSolver } from '@tutti-cp/solver';
import { runSteps } from '@tutti-cp/solver/orchestration';
import { between } from '@tutti-cp/solver/testing';
import { expect, test } from 'vitest';
import { SCALE } from '../../constraints-graph/test/graphs.js';
import { scheduling } from '../../constraints-scheduling/src/index.js';
import { plantSpecialist } from '../src/recognition/plant.js';

/** The plant's search alone. Each of its records must be a solution, of the cost that it says. */
function search(model, work, hint = []) {
  const values = model.variables.map(() => NaN);
  for (const [{ index }, value] of hint) values[index] = value;
  const specialist = runSteps(
    plantSpecialist(structureOf(model), true, [], values, new cp.Random(1)),
  );
  let best;
  for (let done = 0, records = 0; specialist && done < work;) {
    done += specialist.run(100);
    if (specialist.records === records) continue;
    ({ records } = specialist);
    best = specialist.solution();
    expect(best.violations().map(String)).toEqual([]);
    expect(Math.abs(best.objective ?? 0)).toBe(Math.abs(specialist.bestCost));
  }
  return best;
}

/** Any mix of choices, set-ups, calendars, pools, stocks, optional tasks and costs. */
function randomPlant(random, count) {
  const model = new cp.Model();
  const chance = (odds) => random.below(odds) === 0;
  const [hasBreaks, ownStarts] = [chance(3), chance(3)];
  const queues = [[], []];
  const tasks = Array.from({ length: count }, () => {
    const [start, optional, work] = [[random.below(4), 40], chance(5), between(random, 1, 4)];
    if (!hasBreaks && chance(2)) {
      const task = cp.intervalVar(model, { start, optional, duration: work });
      queues[random.below(3)]?.push({ task, work });
      return task;
    }
    const whole = cp.intervalVar(model, { start, optional, duration: [1, 9] });
    const options = queues.map((queue) => {
      const own = between(random, 1, 4);
      const duration = hasBreaks ? whole.duration : own;
      const task = ownStarts
        ? cp.intervalVar(model, { start, optional: true, duration: hasBreaks ? [1, 9] : own })
        : new cp.Interval(whole.start, duration, model.boolVar());
      queue.push({ task, work: own });
      return task;
    });
    model.add(cp.alternative(whole, options));
    return whole;
  });
  const costs = [];
  const matrix = () => [0, 1].map(() => [0, 1].map(() => random.below(4)));
  for (const queue of queues) {
    const members = queue.map(({ task }) => task);
    const options = {
      types: members.map(() => random.below(2)),
      setups: matrix(),
      costs: matrix(),
      ...(chance(2) && { initial: 0 }),
    };
    if (chance(2)) model.add(cp.noOverlap(members));
    else costs.push(cp.sequence(model, members, options).setupCost);
    const hours = {
      closed: [[6, between(random, 6, 8)]],
      breaks: hasBreaks
        ? [
            [2, between(random, 2, 4)],
            [10, 11],
          ]
        : [],
    };
    if (hasBreaks || chance(3))
      model.add(cp.calendar(members, { ...hours, work: queue.map(({ work }) => work) }));
  }
  for (let i = 1; i < count; i++) {
    const earlier = tasks[random.below(i)];
    if (chance(2))
      model.add(
        chance(3)
          ? earlier.startsBeforeStart(tasks[i], 1)
          : earlier.endsBeforeStart(tasks[i], between(random, -1, 2)),
      );
  }
  const demands = tasks.map(() => random.below(3));
  if (chance(3))
    model.add(
      chance(2)
        ? cp.cumulative(tasks, demands, 2)
        : cp.cumulativeOverTime(tasks, demands, [
            [0, 2],
            [3, 1],
            [6, 3],
          ]),
    );
  const [first, second] = random.shuffle([...tasks]);
  if (chance(4))
    model.add(
      cp.reservoir([
        { at: first.end, amount: 2, presence: first.presence },
        { at: second.start, amount: -2, presence: second.presence },
      ]),
    );
  if (chance(5)) model.add(first.end.le(between(random, 4, 12)));
  if (chance(6)) model.add(first.start.plus(second.start).ne(between(random, 2, 8)));
  const ends = tasks.map((task) => cp.ifPresent(task, task.end));
  const terms = [
    () => cp.max(ends),
    () => cp.sum(ends),
    () =>
      cp.sum(
        tasks.map((task) => cp.tardiness(task, between(random, 2, 8)).times(between(random, 1, 3))),
      ),
    () => cp.span(tasks).end,
  ];
  const fees = tasks.map(({ presence }) => presence?.times(-between(random, 2, 12)) ?? 0);
  return model.minimize(
    cp.sum([terms[random.below(terms.length)](), ...fees, ...(chance(2) ? costs : [])]),
  );
}

test('on small plants with every feature it is never wrong, and nearly always optimal', () => {
  let [feasible, optimal] = [0, 0];
  for (let seed = 0; seed < 70 * SCALE; seed++) {
    const random = new cp.Random(seed);
    const model = randomPlant(random, between(random, 2, 5));
    // The reference has no bounds from loads, which come from the same reading of the model.
    const plain = { ...scheduling, extensions: scheduling.extensions.slice(0, 5) };
    const expected = new PlainSolver(model, { plugins: [plain] }).solve().objective ?? Infinity;
    expect(new cp.Solver(model).solve().objective ?? Infinity, `seed ${seed}`).toBe(expected);
    const found = search(model, 10_000)?.objective ?? Infinity;
    expect(found, `seed ${seed}`).toBeGreaterThanOrEqual(expected);
    feasible += Number(expected < Infinity);
    optimal += Number(expected < Infinity && found === expected);
  }
  expect(feasible).toBeGreaterThan(55);
  expect(optimal).toBeGreaterThan(0.9 * feasible);
});

function shop(jobs, machines, { setups = false, more = 0 } = {}) {
  const random = new cp.Random(3);
  const model = new cp.Model();
  const queues = Array.from({ length: machines }, () => []);
  const steps = Array.from({ length: jobs + more }, (_, job) =>
    [0, 1, 2].map((step) => {
      const whole = cp.intervalVar(model, {
        start: [0, 2000],
        duration: [1, 20],
        name: `${job}/${step}`,
      });
      const options = random
        .shuffle([...queues])
        .slice(0, 2)
        .map((queue, i) => {
          queue.push(
            new cp.Interval(
              whole.start,
              between(random, 5, 20),
              model.boolVar(`${job}/${step}/${i}`),
            ),
          );
          return queue.at(-1);
        });
      model.add(cp.alternative(whole, options));
      return { whole, options };
    }),
  );
  for (const [a, b, c] of steps)
    model.add(a.whole.endsBeforeStart(b.whole), b.whole.endsBeforeStart(c.whole));
  for (const queue of queues) {
    if (setups)
      cp.sequence(model, queue, {
        types: queue.map((_, i) => i % 2),
        setups: [
          [0, 6],
          [4, 0],
        ],
      });
    else model.add(cp.noOverlap(queue));
  }
  model.minimize(cp.max(steps.map(([, , last]) => last.whole.end)));
  return { model, tasks: steps.flat().flatMap(({ whole, options }) => [whole, ...options]) };
}

test.each([false, true])('it finds the optimum of a flexible shop (set-ups: %s)', (setups) => {
  const { model } = shop(5, 4, { setups });
  const { status, objective } = new cp.Solver(model).solve({ methods: [] });
  expect([status, search(model, 200_000).objective]).toEqual(['optimal', objective]);
});

test('the loads of the machines bound a makespan from the start', () => {
  const { model } = shop(40, 4);
  const { bound, objective } = new cp.Solver(model).solve({ failureLimit: 300 });
  expect(bound).toBeGreaterThan(0.85 * search(model, 300_000).objective);
  expect(bound).toBeLessThanOrEqual(objective);
});

test('a schedule is the start for a changed problem, and what has begun stays', () => {
  const before = shop(20, 4);
  const old = search(before.model, 400_000);
  const after = shop(20, 4, { more: 1 });
  const hint = cp.carryOver(old, after.model);
  after.model.add(cp.holdBegun(after.tasks, hint, 60));
  const begun = (solution, { tasks }) =>
    tasks.flatMap(({ start, presence }) =>
      presence && solution.value(presence) && solution.value(start) < 60
        ? [`${presence} ${solution.value(start)}`]
        : [],
    );
  const first = search(after.model, 100, hint) ?? search(after.model, 3000, hint);
  expect(begun(old, before).length).toBeGreaterThan(10);
  expect(begun(first, after)).toEqual(begun(old, before));
  expect(first.objective).toBeLessThanOrEqual(old.objective + 60);
});

test('earliness, which gains from a delay, is left to the engine', () => {
  const model = new cp.Model();
  const tasks = [3, 4, 2].map((duration) => cp.intervalVar(model, { deadline: 50, duration }));
  const machine = cp.sequence(model, tasks, { types: [0, 0, 0], setups: [[1]] });
  model.minimize(
    cp.sum(tasks.flatMap((task) => [cp.earliness(task, 20), cp.tardiness(task, 20).times(2)])),
  );
  const { solution, objective } = new cp.Solver(model).solve();
  expect([objective, machine.order(solution)]).toEqual([10, [tasks[1], tasks[0], tasks[2]]]);
});
