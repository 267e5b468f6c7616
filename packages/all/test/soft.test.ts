import * as cp from '@tutti-cp/all';
import { between } from '@tutti-cp/solver/testing';
import { describe, expect, test } from 'vitest';

const related = (left, relation, right) => left[relation](right);

const { Model, Random, Solution, Solver, soft } = cp;

function* assignments(model, values = []) {
  if (values.length === model.variables.length) return yield new Solution(model, values);
  for (const value of model.variables[values.length].domain)
    yield* assignments(model, [...values, value]);
}
const listed = (model) =>
  Array.from(new Solver(model).solutions(), (each) => String(each.toArray())).sort();
const copyOf = (model) => cp.modelFromJson(JSON.parse(JSON.stringify(cp.modelToJson(model))));

describe('decimals', () => {
  test('a model has exactly the solutions and the optimum of its twin that is scaled by hand', () => {
    let solutions = 0;
    for (let seed = 0; seed < 150; seed++) {
      const [plain, scaled] = [100, 1].map((unit) => {
        const random = new Random(seed);
        const amount = () => (between(random, -30, 30) * [1, 5, 10][random.below(3)]) / unit;
        const model = new Model();
        const xs = model.intVars(3, -1, 2);
        const x = () => xs[random.below(3)];
        const shapes = [
          () => cp.scalarProduct([amount(), amount(), amount()], xs),
          () => cp.element([amount(), amount(), x().times(amount())], x().abs()),
          () => cp.max([term(), amount()]).minus(cp.min([amount(), x().times(amount())])),
          () => term().abs().plus(amount()),
          () => cp.conditional(x().ge(1), amount(), term()),
          () => x().times(amount()).times(x()),
        ];
        const term = () => shapes[random.below(shapes.length)]();
        for (const relation of random.shuffle(['le', 'lt', 'ge', 'gt', 'ne', 'eq']).slice(0, 2))
          model.add(related(term(), relation, random.below(2) ? amount() : term()).or(x().eq(2)));
        return model.maximize(term());
      });
      expect(listed(plain), `seed ${seed}`).toEqual(listed(scaled));
      solutions += listed(plain).length;
      const [a, b] = [copyOf(plain), scaled].map((model) => new Solver(model).solve());
      expect([a.objective, a.bound], `seed ${seed}`).toEqual([
        b.objective && b.objective / 100,
        b.bound && b.bound / 100,
      ]);
    }
    expect(solutions).toBeGreaterThan(2000);
  });

  test('are taken as written', () => {
    const model = new Model();
    const x = model.intVar(0, 9);
    model.add(x.times(0.1).plus(0.2).eq(0.3));
    const { solution } = new Solver(model).solve();
    expect(solution.values([x, x.times(0.1).plus(0.2), x.times(1.1).times(1.1)])).toEqual([
      1, 0.3, 1.21,
    ]);
  });

  function knapsack() {
    const [model, random] = [new Model(), new Random(1)];
    const taken = model.boolVars(22);
    const amounts = () => taken.map(() => between(random, 100, 999) / 100);
    return model
      .add(cp.scalarProduct(amounts(), taken).le(50.5))
      .maximize(cp.scalarProduct(amounts(), taken));
  }

  test('give objectives, bounds and gaps in their own units, in every search', async () => {
    const { objective } = new Solver(knapsack()).solve();
    const near = new Solver(knapsack()).solve({ absoluteGap: 20.5 });
    expect([objective < 200, near.bound >= objective, near.bound - near.objective <= 20.5]).toEqual(
      [true, true, true],
    );
    const solver = new cp.ParallelSolver(knapsack(), 2);
    expect(await solver.solve()).toMatchObject({ status: 'optimal', objective, bound: objective });
    solver.end();
    expect(cp.localSearch(new Solver(knapsack()), { seed: 1 }).objective).toBe(objective);
  });

  test.each([
    [
      (x) => x.times(1 / 3),
      /0\.333+ has more than 9 decimals: state the precision, as in Number\(value\.toFixed\(4\)\)/,
    ],
    [(x) => x.le(Math.SQRT2), /more than 9 decimals/],
    [(x) => x.model.intVar(0, 2.5), /2\.5/],
    [
      (x) => cp.allDifferent([x, x.times(0.5)]),
      /terms\[1\] must be an expression or integer, but is the decimal/,
    ],
    [(x) => x.div(0.5), /div: right must be/],
    [(x) => x.times(1e-9).times(0.5), /cannot have 10 places/],
  ])('refuse what does not fit (%#)', (make, message) =>
    expect(() => make(new Model().intVar(0, 3))).toThrow(message),
  );
});

describe('soft rules', () => {
  function randomRules(random, xs) {
    const x = () => xs[random.below(xs.length)];
    const relation = () => ['le', 'lt', 'ge', 'gt', 'eq', 'ne'][random.below(6)];
    const constraints = [
      () => related(x().plus(x()), relation(), between(random, 0, 6)),
      () => x().times(0.5)[relation()](1.2),
      () => cp.allDifferent(xs.slice(1)),
      () => cp.circuit(xs),
      () => cp.constant(6).div(x()).le(2).and(x().ge(2)),
    ];
    return Array.from({ length: 6 }, () => {
      const options = {
        weight: between(random, 0, 30) / 10,
        level: random.below(3),
        name: 'ab'[random.below(2)],
        group: ['x', 'y', undefined][random.below(3)],
      };
      if (random.below(6) === 0) return cp.penalty(x().minus(1), options);
      return soft(constraints[random.below(constraints.length)](), {
        ...options,
        perUnit: random.below(2) === 0,
      });
    });
  }

  test('the parts of a score add up to the objectives, whose optimum is the least of all scores', () => {
    for (let seed = 0; seed < 60; seed++) {
      const [model, random] = [new Model(), new Random(seed)];
      const rules = randomRules(random, model.intVars(4, 0, 3));
      const saved = copyOf(cp.minimizeScore(model, rules));
      const { solution } = new Solver(saved).solve();
      const { levels, ...lists } = cp.scoreOf(solution);
      expect(levels.map(({ cost }) => cost)).toEqual(solution.objectiveValues);
      for (const { level, cost } of levels) {
        for (const list of [lists.rules, lists.groups, lists.broken])
          expect(
            list.reduce((sum, each) => sum + (each.level === level ? each.cost : 0), 0),
          ).toBeCloseTo(cost, 9);
      }
      for (const other of assignments(model)) {
        const lead =
          other.objectiveValues.map((value, i) => value - levels[i].cost).find(Boolean) ?? 0;
        expect(lead, `seed ${seed}`).toBeGreaterThanOrEqual(0);
        for (const { constraint, amount } of rules)
          if (constraint) expect(other.value(amount) === 0).toBe(other.value(constraint) === 1);
      }
    }
  });

  test('an assignment of your own is scored, with the hard constraints that it breaks', () => {
    const model = new Model();
    const [hours, breaks] = model.intVars(2, 0, 12);
    const hard = breaks.ge(1);
    cp.minimizeScore(
      model.add(hard),
      soft(hours.le(7.5), { name: 'overtime', weight: 12.3, perUnit: true }),
    );
    expect(
      cp.scoreOf(
        model,
        new Map([
          [hours, 10],
          [breaks, 0],
        ]),
      ),
    ).toMatchObject({
      broken: [{ name: 'overtime', amount: 2.5, cost: 30.75 }],
      violations: [hard],
    });
    expect(() => cp.scoreOf(model, [[hours, 1]])).toThrow('has no value');
    expect(() => soft(hard, { weight: -1 })).toThrow("a rule's weight must be");
  });

  test('work in workers', async () => {
    const model = new Model();
    cp.minimizeScore(model, randomRules(new Random(4), model.intVars(4, 0, 3)));
    const solver = new cp.ParallelSolver(model, 2);
    const { solution } = await solver.solve();
    solver.end();
    expect(cp.scoreOf(solution).levels).toEqual(
      cp.scoreOf(new Solver(model).solve().solution).levels,
    );
  });

  test('the cheapest named constraints are given up', () => {
    const model = new Model();
    const x = model.intVar(0, 9);
    model
      .add(
        x.ge(6).setName('big'),
        x.le(2).setName('small'),
        x.le(4).setName('smallish'),
        x.ne(6),
        x.ne(7).setName('big'),
      )
      .maximize(x);
    expect(cp.findConcession(model)).toMatchObject({
      status: 'optimal',
      names: ['big'],
      cost: 1,
      constraints: { length: 2 },
    });
    const { names, cost, solution } = cp.findConcession(model, { weights: { big: 2.5 } });
    expect([names, cost, solution.violations().map(String)]).toEqual([
      ['small', 'smallish'],
      2,
      names,
    ]);
    expect(cp.findConcession(model, { weights: { big: Infinity, small: Infinity } }).status).toBe(
      'infeasible',
    );
    expect(() => cp.findConcession(model, { weights: { huge: 1 } })).toThrow(
      'no constraint is named "huge"',
    );
  });
});

describe('each function means what it says', () => {
  const runsOf = (flags) =>
    [...flags.map(Number).join('').matchAll(/1+/g)].map(({ index, 0: { length } }) => ({
      length,
      isOpen: index === 0 || index + length === flags.length,
    }));
  const matrix = [
    [1, 2.5],
    [3, 4],
    [5, 6],
  ];
  const automaton = {
    start: 0,
    accepting: [0, 1],
    transitions: [
      [0, 0, 0, 0],
      [0, 1, 1, 2],
      [1, 1, 1, 0.5],
      [1, 2, 0, -1],
      [1, 0, 2, 7],
    ],
  };
  const costOfWord = (word) => {
    let [state, cost] = [0, 0];
    for (const symbol of word)
      [, , state, cost] =
        automaton.transitions
          .map(([a, b, c, d]) => [a, b, c, cost + d])
          .find(([from, by]) => from === state && by === symbol) ?? [];
    return state < 2 ? cost : undefined;
  };
  const on = (xs) => xs.map((x) => x.ge(2));
  /** The expression over four variables from 0 to 3 with a wide one, and its value. */
  const CASES = {
    exactlyOne: [(xs) => cp.exactlyOne(on(xs)), (vs) => vs.filter((v) => v >= 2).length === 1],
    atMostOne: [(xs) => cp.atMostOne(on(xs)), (vs) => vs.filter((v) => v >= 2).length <= 1],
    allDifferentExcept: [
      (xs) => cp.allDifferentExcept(xs, [0, 2]),
      (vs) => [1, 3].every((v) => vs.indexOf(v) === vs.lastIndexOf(v)),
    ],
    'allDifferentExcept, wide': [
      (xs) =>
        cp.allDifferentExcept(
          xs.map((x) => x.times(1e5)),
          [0],
        ),
      (vs) => new Set(vs.filter(Boolean)).size === vs.filter(Boolean).length,
    ],
    nValue: [cp.nValue, (vs) => new Set(vs).size],
    'nValue, wide': [(xs) => cp.nValue(xs.map((x) => x.times(1e5))), (vs) => new Set(vs).size],
    increasing: [cp.increasing, (vs) => String(vs.toSorted()) === String(vs)],
    'strictly increasing': [
      (xs) => cp.increasing(xs.slice(1), { strict: true }),
      ([, a, b, c]) => a < b && b < c,
    ],
    valuePrecedence: [
      (xs) => cp.valuePrecedence([3, 1, 2], xs),
      (vs) => vs.every((v, i) => v % 3 === 0 || vs.slice(0, i).includes(v === 1 ? 3 : 1)),
    ],
    'valuePrecedence, long': [
      (xs) =>
        cp.valuePrecedence(
          Array.from({ length: 6000 }, (_, i) => i + 1),
          xs,
        ),
      (vs) => vs.every((v, i) => v < 2 || vs.slice(0, i).includes(v - 1)),
    ],
    slidingSum: [
      (xs) => cp.slidingSum(xs, 3, { min: 3, max: 5 }),
      ([a, b, c, d]) => [a, d].every((v) => v + b + c >= 3 && v + b + c <= 5),
    ],
    runLengths: [
      (xs) => cp.runLengths(on(xs), { min: 2, max: 3 }),
      (vs) => runsOf(vs.map((v) => v >= 2)).every(({ length }) => length === 2 || length === 3),
    ],
    'runLengths with open ends': [
      (xs) => cp.runLengths(on(xs), { min: 3, openEnds: true }),
      (vs) => runsOf(vs.map((v) => v >= 2)).every(({ length, isOpen }) => isOpen || length >= 3),
    ],
    element2d: [([x, y]) => cp.element2d(matrix, x, y), ([x, y]) => matrix[x]?.[y]],
    stepFunction: [
      (xs) =>
        cp.stepFunction(
          cp.sum(xs),
          [
            [2, 0.1],
            [5, 0.3],
          ],
          7,
        ),
      (vs) => [7, 7, 0.1, 0.1, 0.1][vs.reduce((a, b) => a + b)] ?? 0.3,
    ],
    piecewiseLinear: [
      ([x, y]) =>
        cp.piecewiseLinear(x.plus(y), [
          [1, 0],
          [3, 1],
          [3, 4],
          [5, 3.8],
        ]),
      ([x, y]) => [-0.5, 0, 0.5, 4, 3.9, 3.8, 3.7][x + y],
    ],
    costRegular: [(xs) => cp.costRegular(xs, automaton), costOfWord],
  };

  test.each(Object.entries(CASES))('%s', (_, [make, meaning]) => {
    const model = new Model();
    const made = make(model.intVars(4, 0, 3));
    const value = made.cost ?? made;
    const expected = [...assignments(model)].map(
      (each) => `${each.toArray()} ${Number(meaning(each.toArray()))}`,
    );
    model.add(made.accepted ?? value.ge(-99));
    const found = Array.from(
      new Solver(model).solutions(),
      (each) => `${each.toArray()} ${each.value(value)}`,
    );
    expect(found.sort()).toEqual(expected.filter((line) => !line.endsWith('NaN')));
  });
});
