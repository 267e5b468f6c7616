import * as cp from '@tutti-cp/all';
import { structureOf } from '@tutti-cp/concert/structure';
import { runSteps } from '@tutti-cp/solver/orchestration';
import { between } from '@tutti-cp/solver/testing';
import { expect, test } from 'vitest';
import { SCALE } from '../../constraints-graph/test/graphs.js';
import { rotaSpecialist } from '../src/recognition/rota.js';

const specialistOf = (model, hint = []) =>
  runSteps(rotaSpecialist(structureOf(model), hint, new cp.Random(1)));

/** Each record must be a solution, of the cost that the search has counted. */
function search(specialist, work) {
  let best;
  for (let done = 0, records = 0; done < work;) {
    done += specialist.run(1);
    if (specialist.records === records) continue;
    ({ records } = specialist);
    best = specialist.solution();
    expect([best.violations().map(String), best.objective]).toEqual([[], specialist.score]);
  }
  return best;
}

function randomRota(random, people, days) {
  const model = new cp.Model();
  const chance = (odds) => random.below(odds) === 0;
  const rules = [];
  const wish = (constraint) =>
    rules.push(cp.soft(constraint, { weight: between(random, 1, 9), perUnit: chance(2) }));
  const state = (constraint) => (chance(2) ? model.add(constraint) : wish(constraint));
  const grid = Array.from({ length: people }, () => model.intVars(days, 0, 2));
  for (const row of grid) {
    const works = row.map((day) => day.ne(0));
    model.add(cp.runLengths(works, { min: between(random, 1, 2), max: 3, openEnds: chance(2) }));
    if (chance(2))
      for (let day = 1; day < days; day++)
        state(cp.forbiddenTable(row.slice(day - 1, day + 1), [[2, 1]]));
    if (chance(3))
      state(
        cp.regular(row, {
          start: 5,
          accepting: [5],
          transitions: [
            [5, 0, 5],
            [5, 1, 5],
            [5, 2, 6],
            [6, 2, 5],
          ],
        }),
      );
    if (chance(3)) state(row[1].eq(row[3]).xor(works[0]));
    if (chance(3)) model.add(cp.slidingSum(row, 3, { max: 4 }));
    state(cp.sum(row.map((day) => cp.element([0, 6, 8], day)))[chance(2) ? 'ge' : 'le'](4 * days));
    state(cp.sum([works[0].or(works[1]), works[3].and(works[4])]).le(1));
    wish(row[random.below(days)].eq(random.below(3)));
  }
  for (let day = 0; day < days; day++) {
    const present = cp.count(
      grid.map((row) => row[day]),
      between(random, 1, 2),
    );
    (chance(5) ? state : wish)(present[['ge', 'eq', 'le'][random.below(3)]](between(random, 1, 2)));
  }
  return cp.minimizeScore(model, rules);
}

test('on small rotas with every kind of rule it is never wrong, and nearly always optimal', () => {
  let [feasible, optimal] = [0, 0];
  for (let seed = 0; seed < 50 * SCALE; seed++) {
    const random = new cp.Random(seed);
    const model = randomRota(random, between(random, 2, 3), random.below(4) ? 6 : 12);
    const { objective } = new cp.Solver(model).solve({ methods: [] });
    if (objective === undefined) continue;
    const found = search(specialistOf(model), 20_000)?.objective ?? Infinity;
    expect(found, `seed ${seed}`).toBeGreaterThanOrEqual(objective);
    feasible++;
    optimal += Number(found === objective);
  }
  expect(feasible).toBeGreaterThan(35);
  expect(optimal).toBeGreaterThan(0.85 * feasible);
});

test('it begins with the hint', () => {
  const model = randomRota(new cp.Random(3), 4, 12);
  const hint = new cp.Solver(model).solve({ solutionLimit: 1, methods: [] }).solution.toArray();
  const specialist = specialistOf(model, hint);
  while (specialist.records === 0) specialist.run(1);
  expect(specialist.solution().toArray()).toEqual(hint);
});

test('a rule across lines that is no sum leaves the model to annealing', () => {
  const model = randomRota(new cp.Random(3), 4, 12);
  expect(specialistOf(model)).toBeDefined();
  expect(specialistOf(model.add(cp.max(model.variables).ge(1)))).toBeUndefined();
});

test('a day may be a Boolean for each shift, with a variable for their sum that is made later', () => {
  const model = new cp.Model();
  const days = [...Array(14).keys()];
  const people = [0, 1, 2].map(() => {
    const shifts = days.map(() => model.boolVars(2));
    const works = model.boolVars(days.length);
    model.add(days.map((day) => cp.sum(shifts[day]).eq(works[day])));
    model.add(
      days.slice(2).map((day) => cp.or(works.slice(day - 2, day + 1).map((each) => each.not()))),
    );
    return shifts;
  });
  const lack = (day, shift) =>
    cp.max([
      0,
      cp
        .sum(people.map((own) => own[day][shift]))
        .negate()
        .plus(1),
    ]);
  model.minimize(cp.sum(days.flatMap((day) => [lack(day, 0), lack(day, 1)])));
  const specialist = specialistOf(model);
  expect(specialist.rota.lines).toHaveLength(3);
  search(specialist, 1_000_000);
  expect([specialist.bestCost, specialist.solution().violations()]).toEqual([0, []]);
});
