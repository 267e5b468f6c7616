import { type IntExpr, type IntVar, Model, allDifferent, sum } from '@tutti-cp/concert';
import {
  OperatorFactory,
  type PoolProc,
  SolutionPool,
  diverseSolutions,
  evolve,
  executeProcessor,
  poolFromJson,
  poolToJson,
  selectSolutions,
  selectors,
} from '@tutti-cp/pool';
import { Random, Solver } from '@tutti-cp/solver';
import { runSuite } from '@tutti-cp/tools/benchmark';

/** Different values, each near a target of its own. */
function placement(size: number): Model {
  const random = new Random(1);
  const model = new Model();
  const places = model.intVars(size, 0, 2 * size);
  model.add(allDifferent(places));
  return model.minimize(
    sum(places.map((at: IntVar): IntExpr => at.minus(random.below(size)).abs())),
  );
}

const model = placement(50);
const solver = new Solver(model);
const factory = new OperatorFactory(model);
const population = new SolutionPool(model);

function execute(chain: PoolProc): void {
  solver.solve({ goal: executeProcessor(chain) });
}

function breed(operator: PoolProc): void {
  execute(population.pipe(selectSolutions(selectors.tournament())).pipe(operator.take(100)));
}

execute(factory.randomize().take(100).pipe(population));

await runSuite('pool', {
  '100 random solutions of 50 variables': (): void => execute(factory.randomize().take(100)),
  '100 mutations': (): void => breed(factory.mutate()),
  '100 uniform crossovers': (): void => breed(factory.uniformCrossover()),
  '100 solutions to JSON and back': (): unknown =>
    poolFromJson(JSON.parse(JSON.stringify(poolToJson(population))), model),
  '10 generations of 12': (): unknown =>
    evolve(new Solver(model), { generationLimit: 10, improve: false }),
  '5 diverse optima of 7 variables': (): unknown =>
    diverseSolutions(new Solver(placement(7)), { count: 5, minimumDistance: 4 }),
});
