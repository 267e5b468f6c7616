import { Model, or, scalarProduct, sum } from '@tutti-cp/concert';
import { Random, Solver, Sum, TRUE, generate } from '@tutti-cp/solver';
import { expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine.js';
import { postAtMost } from '../../src/primitives/linear/at-most.js';
import { Decision } from '../../src/branching/brancher.js';
import { Guidance } from '../../src/branching/guidance.js';
import { CoreSearch } from '../../src/search/strategies/core-search.js';
import { seeds } from './models.js';

const SCALE = Number(process.env.TUTTI_TEST_SCALE ?? 1);

/** Weighted penalties, Boolean and integer and in nested sums, that clauses force some of. */
function penalties(seed) {
  const random = new Random(seed);
  const model = new Model();
  const x = Array.from({ length: 12 + random.below(6) }, () =>
    model.intVar(-random.below(2), 1 + random.below(3)),
  );
  const pick = () => x[random.below(x.length)];
  for (let i = 0; i < 2 * x.length; i++) {
    const condition = () => (random.below(4) > 0 ? pick().ge(random.below(3)) : pick().lt(pick()));
    model.add(or([condition(), condition(), condition()]));
  }
  const weighted = (terms) =>
    scalarProduct(
      terms.map(() => random.below(seed % 2 ? 30 : 4) - 1),
      terms,
    );
  const part = model.intVar(-2000, 2000);
  model.add(part.eq(weighted(x.slice(0, 6))));
  const cost = sum([part.times(1 + random.below(2)), weighted(x.slice(4))]);
  return { model: seed % 3 ? model.minimize(cost) : model.maximize(cost.negate()), x };
}

test.each([
  { shares: { cores: 1000 } },
  { shares: { bound: 1000 }, restartFailures: 2 },
  { shares: { goal: 5, cores: 1 }, restartFailures: 1, phase: 'saved' },
])('tuning %j reaches the optimum of plain search, with true bounds on the way', (tuning) => {
  for (const seed of seeds(40 * SCALE)) {
    const { model, x } = penalties(seed);
    const expected = new Solver(model).solve({ goal: generate(x) });
    const sign = model.objectives[0].sense === 'minimize' ? 1 : -1;
    const solver = new Solver(model);
    const onSolution = (_solution, { bound }) =>
      expect(sign * bound).toBeLessThanOrEqual(sign * expected.objective);
    for (const assumptions of [[x[0].ge(x[0].domain.min)], [], []]) {
      const { status, objective } = solver.solve({
        goal: generate(x),
        freeSearch: true,
        tuning,
        seed,
        onSolution,
        assumptions,
      });
      expect([status, objective]).toEqual([expected.status, expected.objective]);
    }
  }
});

test('cores prove a sum of many independent penalties with few failures', () => {
  const model = new Model();
  const triangles = seeds(40).map(() => model.boolVars(3));
  for (const [a, b, c] of triangles) model.add(a.or(b), b.or(c), a.or(c));
  model.minimize(sum(triangles.flat()));
  expect(new Solver(model).solve({ failureLimit: 5000 })).toMatchObject({
    status: 'optimal',
    objective: 80,
  });
  const tuning = { shares: { cores: 0 } };
  expect(new Solver(model).solve({ failureLimit: 5000, tuning }).status).toBe('feasible');
});

test('a subproblem that limits a term does not pass for an assumption of a core', () => {
  const engine = new Engine();
  const { store } = engine;
  const x = seeds(4).map(() => store.newVariable(0, 5));
  const cost = store.newVariable(0, 20);
  postAtMost(
    store,
    x.reduce((total, term) => total.add(1, term), new Sum()).add(-1, cost),
    0,
    TRUE,
  );
  store.addClause([store.atLeast(x[0], 4), store.atLeast(x[1], 1)]);
  engine.propagate();

  const random = new Random(0);
  const cores = new CoreSearch(engine, { costs: [cost] }, random);
  const { brancher } = cores.next();
  const decision = new Decision(engine, new Guidance(engine), random);
  decision.atMost(x[0], 3);
  do {
    engine.decide(decision.variable, decision.bound);
    engine.propagate();
  } while (brancher.decide(store, decision) && decision.variable !== 0);
  engine.backtrack(0);
  cores.next();
  expect(store.min(cost)).toBeLessThanOrEqual(1);
});

test('the steps between solutions grow, so a wide objective takes few of them', () => {
  const model = new Model();
  const [x, y] = model.intVars(2, 0, 1e9);
  model.add(x.plus(y).le(1e9), x.le(y)).maximize(x);
  const { objective, statistics } = new Solver(model).solve({
    goal: generate([x, y]),
    freeSearch: true,
  });
  expect(objective).toBe(5e8);
  expect(statistics.solutions).toBeLessThan(200);
});

test('a wrong tuning is refused by name', () => {
  expect(() => new Solver(new Model()).solve({ tuning: { shares: { cores: -1 } } })).toThrow(
    /shares.cores/,
  );
});
