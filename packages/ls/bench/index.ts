import {
  type IntExpr,
  type IntVar,
  Model,
  type Solution,
  circuit,
  element,
  sum,
} from '@tutti-cp/concert';
import { Improve, SolutionDelta, WorkingSolution, localSearch, neighbourhoods } from '@tutti-cp/ls';
import { Random, Solver, type SolverContext } from '@tutti-cp/solver';
import { formatTable } from '@tutti-cp/tools/benchmark';
import { Bench } from 'tinybench';

const NODES = 1000;
const NEIGHBOURS = 10;
const SCANS = 20;

const random = new Random(1);
const towns = Array.from({ length: NODES }, (): number[] => [
  random.below(10_000),
  random.below(10_000),
]);
const distances = towns.map(([x, y]: number[]): number[] =>
  towns.map(([u, v]: number[]): number => Math.round(Math.hypot(x - u, y - v))),
);
const model = new Model();
const next = model.intVars(NODES, 0, NODES - 1);
model.add(circuit(next));
model.minimize(sum(next.map((to: IntVar, from: number): IntExpr => element(distances[from], to))));

// A good tour, as a descent mostly sees: nearly all of its neighbours are refused for their cost.
const tour = localSearch(new Solver(model), { solutionLimit: 1 }).solution as Solution;

const matrix = Int32Array.from(distances.flat());
const successors = Int32Array.from(tour.toArray());
const predecessors = new Int32Array(NODES);
successors.forEach((to: number, from: number): void => void (predecessors[to] = from));
const near = Int32Array.from(
  distances.flatMap((row: number[], from: number): number[] =>
    [...row.keys()]
      .filter((to: number): boolean => to !== from)
      .sort((a: number, b: number): number => row[a] - row[b])
      .slice(0, NEIGHBOURS),
  ),
);

/** The same moves by four look-ups each, knowing that distances are symmetric and nothing else binds. */
function bareScan(): number {
  let improving = 0;
  for (let a = 0; a < NODES; a++) {
    for (let slot = a * NEIGHBOURS; slot < (a + 1) * NEIGHBOURS; slot++) {
      const c = near[slot];
      if (bareChange(a, successors[a], c, successors[c]) < 0) improving++;
      if (bareChange(a, predecessors[a], c, predecessors[c]) < 0) improving++;
    }
  }
  return improving;
}

function bareChange(a: number, b: number, c: number, d: number): number {
  return (
    matrix[a * NODES + c] + matrix[b * NODES + d] - matrix[a * NODES + b] - matrix[c * NODES + d]
  );
}

const solution = new WorkingSolution(tour);
const twoOpt = neighbourhoods.twoOpt(next, { neighbours: NEIGHBOURS });
const improve = new Improve();
const check = improve.getDeltaCheck();
const delta = new SolutionDelta(model);
// The check of `Improve` does not look at the solver.
const solver = undefined as unknown as SolverContext;
improve.start(solver, solution);

function passes(index: number): boolean {
  return twoOpt.define(index, delta.clear()) && check.ok(solver, delta) && solution.allows(delta);
}

/** What `scanNHood` does before any propagation. */
function checkedScan(): number {
  const size = twoOpt.start(solution);
  const limit = improve.worseningLimit();
  let improving = 0;
  for (let index = twoOpt.skip(0, limit); index < size; index = twoOpt.skip(index + 1, limit)) {
    if (passes(index)) improving++;
  }
  return improving;
}

/** The same in random order, or for a metaheuristic that states no limit: each delta is made. */
function scanOfEachDelta(): number {
  const size = twoOpt.start(solution);
  let improving = 0;
  for (let index = 0; index < size; index++) if (passes(index)) improving++;
  return improving;
}

const expected = bareScan();
const bench = new Bench({ time: 500, throws: true });
for (const [name, scan] of Object.entries({
  'bare loop': bareScan,
  'delta check': checkedScan,
  'delta check, no skipping': scanOfEachDelta,
})) {
  bench.add(name, (): void => {
    for (let i = 0; i < SCANS; i++)
      if (scan() !== expected) throw new Error(`${name}: wrong count`);
  });
}
const rows: string[][] = [];
let bareRate: number | undefined;
for (const { name, result } of await bench.run()) {
  if (result.state !== 'completed') throw new Error(`"${name}" ended as ${result.state}`);
  const rate = (2 * NODES * NEIGHBOURS * SCANS) / result.latency.p50 / 1000;
  rows.push([name, rate.toFixed(1), (rate / (bareRate ??= rate)).toFixed(2)]);
}
console.log(
  `${formatTable(['ls: 2-opt on 1,000 nodes', 'million deltas a second', 'ratio'], rows)}\n`,
);
