/** Chooses which warehouses to open, and which supplies each shop. Then one of them is lost. */
import {
  type IntExpr,
  type IntVar,
  Model,
  Solver,
  binPacking,
  element,
  scalarProduct,
  sum,
} from 'tutti-cp';

const NAMES = ['North', 'East', 'South', 'West'];
const RENTS = [40, 55, 35, 50];
const CAPACITIES = [14, 20, 12, 18];
const DEMANDS = [5, 7, 3, 6, 4, 8];
/** By shop, then by warehouse. */
const DELIVERY_COSTS = [
  [8, 21, 30, 17],
  [25, 9, 22, 31],
  [19, 12, 10, 26],
  [33, 24, 7, 15],
  [14, 29, 18, 6],
  [11, 16, 27, 23],
];

const model = new Model();
const suppliers = model.intVars(DEMANDS.length, 0, NAMES.length - 1, 'supplier');
const loads = CAPACITIES.map((capacity: number): IntVar => model.intVar(0, capacity));
model.add(binPacking(suppliers, DEMANDS, loads));

const isOpen = loads.map((load: IntVar): IntExpr => load.gt(0));
const deliveries = suppliers.map((supplier: IntVar, shop: number): IntExpr =>
  element(DELIVERY_COSTS[shop], supplier),
);
model.minimize(scalarProduct(RENTS, isOpen).plus(sum(deliveries)));

const solver = new Solver(model);

async function plan(title: string): Promise<void> {
  const { status, solution } = await solver.solveAsync({ timeLimitSeconds: 10 });
  console.log(`${title}: ${status}, cost ${solution?.objective}`);
  solution?.values(suppliers).forEach((warehouse: number, shop: number): void => {
    console.log(`  shop ${shop + 1} from ${NAMES[warehouse]}`);
  });
}

await plan('All warehouses');
model.add(loads[NAMES.indexOf('East')].eq(0));
await plan('Without East');
