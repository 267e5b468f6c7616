import { Model, Solution, allDifferent } from '@tutti-cp/concert';
import { improveSolution } from '@tutti-cp/ls';
import { Goal, generate } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';
import {
  OperatorFactory,
  PoolProc,
  SolutionPool,
  chooseProcessor,
  discardSolutions,
  executeProcessor,
  goalProcessor,
  improvementProcessor,
  operatorProcessor,
  preferValues,
  processorNamed,
  namedProcessors,
  namedSelectors,
  replaceSolutions,
  selectSolutions,
  selectorNamed,
  selectors,
} from '../src/index.js';
import { arrays, knapsack, line, objectives, poolOf, run, solverOf, tour } from './models.js';

const { model, x } = line();
const plus = (step) =>
  operatorProcessor({
    displayName: `plus ${step}`,
    parents: 1,
    goal: ([parent]) => x.eq(parent.value(x) + step),
  });

/** The values that come out of the chain. */
function outputOf(chain, options?) {
  const result = new SolutionPool(model);
  run(model, chain.pipe(result), options);
  return objectives(result);
}

describe("ILOG's chains", () => {
  test('initial >> producer(10) >> consumer >> result', () => {
    const initial = poolOf(model, [20, 30, 40]);
    const result = poolOf(model, [99]);
    const goal = executeProcessor(initial.pipe(plus(1).take(10)).pipe(plus(2)).pipe(result));
    expect(solverOf(model).solve({ goal })).toMatchObject({ status: 'feasible', objective: 23 });
    expect(objectives(result)).toEqual([23, 33, 43, 23, 33, 43, 23, 33, 43, 23]);
    expect(objectives(initial)).toEqual([20, 30, 40]);
  });

  test('randomize("rand")(size) >> population, and population >> proc >> offspring', () => {
    const packing = knapsack(1);
    const factory = new OperatorFactory(packing);
    const [population, offspring] = [new SolutionPool(packing), new SolutionPool(packing)];
    run(packing, factory.randomize('rand').take(8).pipe(population));
    const before = arrays(population);
    expect(new Set(before.map(String)).size).toBe(8);
    const { objective } = run(packing, population.pipe(factory.mutate()).pipe(offspring));
    expect([offspring.size, offspring.best().objective]).toEqual([8, objective]);
    expect(arrays(population)).toEqual(before);
    expect(arrays(offspring)).not.toEqual(before);
  });
});

describe('a processor', () => {
  test('has a name, an object, a display name and an end', () => {
    const processor = plus(1).setName('step').setObject(7);
    expect([processor.getName(), processor.getObject(), processor.getDisplayName()]).toEqual([
      'step',
      7,
      'plus 1',
    ]);
    const chain = poolOf(model, [1]).pipe(processor.take(2));
    expect(chain.getDisplayName()).toBe('pool >> take(step, 2)');
    processor.end();
    expect(() => processor.take(1)).toThrow('"step" was used after its end()');
    expect(() => run(model, chain)).toThrow('"step" was used after its end()');
  });

  test('is rerun with fresh inputs after a failure, and named when it is given up', () => {
    expect(outputOf(poolOf(model, [12, 20]).pipe(plus(1).take(3)))).toEqual([21, 21, 21]);
    const stuck = poolOf(model, [12]).pipe(plus(1).setName('step').take(3, 5));
    expect(() => run(model, stuck)).toThrow(/"step" gave no solution in 5 attempts/);
    expect(() => run(model, plus(1).take(1))).toThrow(/"plus 1" needs an input/);
    expect(() => run(model, poolOf(model, []).pipe(plus(1)))).toThrow(/"pool" gave no solution/);
  });

  test('from a pool records what passes', () => {
    const middle = poolOf(model, [99]);
    expect(outputOf(poolOf(model, [1, 2]).pipe(middle).pipe(plus(1)))).toEqual([2, 3]);
    expect(objectives(middle)).toEqual([1, 2]);
    expect(() => run(model, poolOf(line().model, [1]).pipe(middle))).toThrow(/another model/);
  });

  test('from a pool keeps every batch of one execution, and none of the one before', () => {
    const wide = new Model();
    wide.add(allDifferent(wide.intVars(6, 0, 9)));
    const factory = new OperatorFactory(wide);
    const [middle, result] = [new SolutionPool(wide), new SolutionPool(wide)];
    const chain = factory.randomize().pipe(middle).pipe(factory.uniformCrossover().take(10));
    const passed = [];
    middle.addListener({ onAdd: (solution) => passed.push(solution) });
    for (const seed of [1, 2]) {
      passed.length = 0;
      run(wide, chain.pipe(result), { seed });
      expect(passed.length).toBeGreaterThanOrEqual(20);
      expect(middle.toArray()).toEqual(passed);
    }
  });

  test('from a pool keeps what arrives at each of its places', () => {
    const seen = poolOf(model, [99]);
    const branches = [1, 2].map((step) => plus(step).pipe(seen).take(1));
    let turn = 0;
    const alternating = chooseProcessor(branches, () => turn++ % 2);
    expect(outputOf(poolOf(model, [20]).pipe(alternating.take(3)))).toEqual([21, 22, 21]);
    expect(objectives(seen)).toEqual([21, 22, 21]);
  });

  test('from a goal gives its first solution', () => {
    expect(outputOf(goalProcessor(Goal.or(x.eq(13), x.ge(50))).take(2))).toEqual([50, 50]);
    expect(
      outputOf(
        goalProcessor(
          preferValues([
            [x, 13],
            [x, 40],
          ]),
        ),
      ),
    ).toEqual([40]);
    expect(outputOf(goalProcessor(generate([x], { chooseValue: 'max' })))).toEqual([99]);
    expect(outputOf(goalProcessor(Goal.fail()))).toEqual([]);
  });

  test('selects distinct members unless asked otherwise', () => {
    const pool = poolOf(model, [5, 2, 9]);
    const best = (options?) => selectSolutions(selectors.best(), options);
    expect(outputOf(pool.pipe(best()))).toEqual([2]);
    expect(outputOf(pool.pipe(best().take(3)))).toEqual([2, 5, 9]);
    expect(outputOf(pool.pipe(best({ distinct: false }).take(4)))).toEqual([2, 2, 2, 2]);
    expect(() => outputOf(pool.pipe(best().take(4)))).toThrow(/4 distinct solutions of 3/);
    expect(() => outputOf(pool.pipe(selectSolutions(() => 3)))).toThrow(/an index below 3/);
  });

  test('replaces the worst, and only then inserts', () => {
    const target = poolOf(model, [5, 2, 9], { unique: true });
    expect(outputOf(poolOf(model, [50, 2, 60, 50]).pipe(replaceSolutions(target)))).toEqual([9, 5]);
    expect(objectives(target)).toEqual([2, 50, 60]);
    expect(outputOf(poolOf(model, [7]).pipe(replaceSolutions(target, selectors.best())))).toEqual([
      2,
    ]);
  });

  test('sees the pool as it is in each round of a steady-state loop', () => {
    const pool = poolOf(model, [50, 60]);
    const round = pool
      .pipe(selectSolutions(selectors.best()))
      .pipe(plus(-1))
      .pipe(replaceSolutions(pool));
    expect(run(model, round.take(1).take(5).pipe(discardSolutions())).objective).toBe(45);
    expect(objectives(pool.sort())).toEqual([45, 46]);
  });

  test('discards and chooses', () => {
    const pool = poolOf(model, [20, 21, 22]);
    expect(outputOf(pool.pipe(discardSolutions((each) => each.objective % 2 === 0)))).toEqual([21]);
    const choosing = (choice?) =>
      outputOf(poolOf(model, [20]).pipe(chooseProcessor([plus(1), plus(2)], choice).take(20)));
    expect(new Set(choosing())).toEqual(new Set([21, 22]));
    expect(new Set(choosing([0, 1]))).toEqual(new Set([22]));
    expect(new Set(choosing(() => 0))).toEqual(new Set([21]));
    expect(() => choosing([1])).toThrow(/2 weights/);
    expect(() => choosing([1, -1])).toThrow(/a weight must be/);
  });

  test("can be the user's own, and a plugin's", () => {
    const start = (input) => () => [
      new Solution(model, [objectives(input.take(2)).reduce((a, b) => a + b)]),
    ];
    const extensions = [
      namedProcessors.of({
        name: 'add',
        create: () => new PoolProc({ displayName: 'add', start }),
      }),
      namedSelectors.of({ name: 'last', create: () => (candidates) => candidates.length - 1 }),
    ];
    const solver = solverOf(model, { name: 'own', apiVersion: 1, extensions });
    const last = selectSolutions(selectorNamed(solver, 'last'));
    expect(
      outputOf(poolOf(model, [1, 2, 4]).pipe(last).pipe(processorNamed(solver, 'add'))),
    ).toEqual([6]);
    expect(() => processorNamed(solver, 'sub')).toThrow(/no processor is named "sub".*mutate.*add/);
    const faulty = new PoolProc({ displayName: 'faulty', start: () => () => [3 as never] });
    expect(() => run(model, faulty)).toThrow(/the output of "faulty"/);
  });

  test('can be a local search', () => {
    const towns = tour(1, 20);
    const [starts, improved] = [new SolutionPool(towns), new SolutionPool(towns)];
    const improve = improvementProcessor((start, seed) =>
      improveSolution(start, { workLimit: 20_000, seed }),
    );
    run(
      towns,
      new OperatorFactory(towns).randomize().take(3).pipe(starts).pipe(improve).pipe(improved),
    );
    expect(improved.size).toBe(3);
    expect(improved.worst().objective).toBeLessThan(starts.best().objective);
  });
});

describe('executing a chain', () => {
  test('obeys the node that it runs at, and proves nothing', () => {
    const result = new SolutionPool(model);
    const chain = new OperatorFactory(model, { variables: [x] }).randomize().take(10).pipe(result);
    const { status } = solverOf(model).solve({ goal: Goal.and(x.ge(90), executeProcessor(chain)) });
    expect(status).toBe('feasible');
    expect(result.best().objective).toBeGreaterThanOrEqual(90);
    expect(run(model, poolOf(model, [5])).status).toBe('feasible');
  });

  test('follows the seed of the solve', () => {
    const chain = new OperatorFactory(model, { variables: [x] }).randomize().take(5);
    expect(outputOf(chain, { seed: 1 })).toEqual(outputOf(chain, { seed: 1 }));
    expect(outputOf(chain, { seed: 1 })).not.toEqual(outputOf(chain, { seed: 2 }));
  });

  test('leaves the pools ahead alone when time is up', () => {
    const result = poolOf(model, [7]);
    const endless = goalProcessor(x.eq(13))
      .take(1, 2 ** 50)
      .pipe(result);
    expect(run(model, endless, { timeLimitSeconds: 0.05 })).toMatchObject({
      status: 'unknown',
      stoppedBy: 'time',
    });
    expect(objectives(result)).toEqual([7]);
  });

  test('copes with a model that has no variable', () => {
    const empty = new Model();
    const factory = new OperatorFactory(empty);
    const chain = [
      factory.mutate(),
      factory.swap(),
      factory.translocate(),
      factory.twoPointCrossover(),
    ].reduce((a, b) => a.pipe(b), factory.randomize());
    expect(run(empty, chain).status).toBe('feasible');
  });
});
