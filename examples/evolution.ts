/** A genetic algorithm made of processors, and the same search in one call: a short tour of 30 towns. */
import {
  type IntExpr,
  type IntVar,
  Model,
  OperatorFactory,
  SolutionPool,
  Solver,
  chooseProcessor,
  circuit,
  element,
  evolve,
  executeProcessor,
  replaceSolutions,
  selectSolutions,
  selectors,
  sum,
} from 'tutti-cp';

const towns = Array.from({ length: 30 }, (_: unknown, i: number): number[] => [
  (i * i * 37) % 503,
  (i * i * i * 11) % 499,
]);
const lengths = towns.map(([x, y]: number[]): number[] =>
  towns.map(([toX, toY]: number[]): number => Math.round(Math.hypot(x - toX, y - toY))),
);
const model = new Model();
const next = model.intVars(towns.length, 0, towns.length - 1, 'next');
model.add(circuit(next));
model.minimize(sum(next.map((to: IntVar, from: number): IntExpr => element(lengths[from], to))));

const solver = new Solver(model);
const factory = new OperatorFactory(model);
const population = new SolutionPool(model, { unique: true });
solver.solve({ goal: executeProcessor(factory.randomize().take(20).pipe(population)) });
console.log(`at random: length ${population.best()?.objective}`);

const breed = chooseProcessor([factory.edgeCrossover(), factory.edgeMutation()], [3, 1]);
const generation = population
  .pipe(selectSolutions(selectors.tournament(2)))
  .pipe(breed.take(10))
  .pipe(replaceSolutions(population));
for (let seed = 1; seed <= 10; seed++) solver.solve({ goal: executeProcessor(generation), seed });
console.log(`after 10 generations: length ${population.best()?.objective}`);

const { status, objective } = evolve(solver, { population, generationLimit: 10 });
console.log(`${status}: length ${objective}`);
