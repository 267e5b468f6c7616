import { Random } from '@tutti-cp/solver';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Ranking } from '../src/goals/ranking.js';
import {
  WorkingSolution,
  improveSolution,
  localSearch,
  neighbourhoods,
  singleMove,
} from '../src/index.js';
import { FragmentChoice } from '../src/large/fragment-choice.js';
import { Orders } from '../src/large/orders.js';
import { specialistFor } from '../src/recognition/recognition.js';
import { jobShop, orienteering, range, salesman, solverOf, vehicles } from './models.js';

/** The result, the work in all, and the most between two yields. */
function measure(work) {
  let [total, most] = [0, 0];
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return { result: step.value, total, most };
    total += step.value;
    most = Math.max(most, step.value);
  }
}

/** Each reading of the time takes a millisecond. */
function fakeClock() {
  let now = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => now++);
  onTestFinished(() => spy.mockRestore());
}

test.each([
  ['a tour', () => salesman(600)],
  ['an orienteering', () => orienteering(600)],
  ['a fleet', () => vehicles(600)],
  ['a shop', () => jobShop(200, 10)],
])('%s is analysed and searched in small steps', (_, make) => {
  const { model } = make();
  const analysis = measure(specialistFor(model, new Random(0)));
  const fragments = measure(FragmentChoice.of(model, [], new Random(0), new Orders(model)));
  expect(analysis.total).toBeGreaterThan(100_000);
  expect(Math.max(analysis.most, fragments.most)).toBeLessThan(10_000);
  expect(Math.max(...range(50).map(() => analysis.result.run(1)))).toBeLessThan(12_000);
});

test('a time limit ends a local search during its analysis', () => {
  const solver = solverOf(salesman(600).model);
  fakeClock();
  const { status, stoppedBy, statistics } = localSearch(solver, { timeLimitSeconds: 0.01 });
  expect([status, stoppedBy]).toEqual(['unknown', 'time']);
  expect(statistics.seconds).toBeLessThan(0.02);
});

test.each([
  ['a scan', (start, next) => singleMove(new WorkingSolution(start), neighbourhoods.swap(next))],
  ['an improvement', (start) => improveSolution(start, { workLimit: 100_000 })],
])('a search pauses within %s', (_, goalOf) => {
  const { model, next, inOrder } = salesman(250);
  const solver = solverOf(model);
  let isInside = false;
  const goal = goalOf(inOrder(), next);
  const search = solver.start({ goal: () => ((isInside = true), goal) });
  while (!isInside) search.advance(0);
  expect(range(3).map(() => search.advance(0))).toEqual(['paused', 'paused', 'paused']);
  expect(search.statistics.decisions).toBe(0);
});

test('a ranking is by cost, and then by number', () => {
  const random = new Random(1);
  const costs = range(200).map(() => random.below(30));
  const ranking = new Ranking();
  costs.forEach((cost, neighbour) => ranking.add(neighbour, cost));
  expect(range(200).map((position) => ranking.at(position))).toEqual(
    range(200).sort((a, b) => costs[a] - costs[b]),
  );
});

test('a dive follows one tour, even if the heuristic has work left for a better one', () => {
  const { objective, statistics } = solverOf(salesman(400).model).solve({
    solutionLimit: 1,
    methods: [],
  });
  expect(statistics.failures).toBe(0);
  // A random tour is about 20,000, and a greedy one 1,900.
  expect(objective).toBeLessThan(1600);
});
