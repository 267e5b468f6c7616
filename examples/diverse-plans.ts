/** Three good choices of projects that are really different, for a board to decide between. */
import { type BoolVar, Model, Solver, distances, diverseSolutions, scalarProduct } from 'tutti-cp';

const NAMES = ['bridge', 'school', 'park', 'clinic', 'library', 'depot', 'pool', 'market'];
const COSTS = [9, 7, 3, 6, 4, 5, 4, 2];
const BENEFITS = [17, 15, 5, 14, 8, 7, 6, 3];

const model = new Model();
const chosen = NAMES.map((name: string): BoolVar => model.boolVar(name));
model.add(scalarProduct(COSTS, chosen).le(20));
model.maximize(scalarProduct(BENEFITS, chosen));

const { pool } = diverseSolutions(new Solver(model), {
  count: 3,
  distance: distances.hamming(chosen),
  minimumDistance: 4,
});
for (const plan of pool) {
  const projects = chosen.filter((project: BoolVar): boolean => plan.value(project) === 1);
  console.log(`benefit ${plan.objective}: ${projects.join(', ')}`);
}
