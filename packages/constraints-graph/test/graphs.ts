import { type IntVar, Model, element, sum } from '@tutti-cp/concert';
import { type Random, Solver } from '@tutti-cp/solver';
import { graph } from '../src/index.js';

/** Multiplies the number of random instances, for a longer run. */
export const SCALE = Number(process.env.TUTTI_FUZZ ?? 1);

export const plugins = [graph];

export function solverOf(model: Model): Solver {
  return new Solver(model, { plugins });
}

/** Successors on a random graph that has a circuit through all nodes. */
export function successors(model: Model, random: Random, size: number, density: number): IntVar[] {
  const nodes = [...Array(size).keys()];
  const order = random.shuffle([...nodes]);
  return nodes.map((node) => {
    const planted = order[(order.indexOf(node) + 1) % size];
    const values = nodes.filter((other) => other === planted || random.fraction() < density);
    return model.intVar(values, `next${node}`);
  });
}

/** Successors in a graph whose arcs come in opposite pairs. */
export function twoWaySuccessors(model: Model, random: Random, size: number, density: number) {
  const isEdge = matrix(random, size, true, 0, 99);
  return isEdge.map((row, node) => {
    const isNear = (other) => [1, size - 1].includes(Math.abs(other - node));
    const values = [...row.keys()].filter((other) => isNear(other) || row[other] < 100 * density);
    return model.intVar(values, `next${node}`);
  });
}

export function matrix(random: Random, size: number, isSymmetric: boolean, min = 0, max = 30) {
  const costs = Array.from({ length: size }, () => new Array<number>(size).fill(0));
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < size; j++) {
      if (i === j) continue;
      costs[i][j] = isSymmetric && j < i ? costs[j][i] : min + random.below(max - min + 1);
    }
  }
  return costs;
}

/** Rounded distances between random points. */
export function plane(random: Random, size: number): number[][] {
  const points = Array.from({ length: size }, () => [random.below(1000), random.below(1000)]);
  return points.map(([x, y]) => points.map(([u, v]) => Math.round(Math.hypot(x - u, y - v))));
}

export function costOf(costs: readonly number[][], next: readonly IntVar[]) {
  return sum(next.map((to, from) => element(costs[from], to)));
}

/** By dynamic programming: for each set of nodes with node 0, as bits, its shortest tour. */
export function shortestTours(costs: readonly number[][]): Float64Array {
  const size = costs.length;
  const paths = new Float64Array(size << size).fill(Infinity);
  const tours = new Float64Array(1 << size).fill(Infinity);
  paths[size] = 0;
  for (let set = 1; set < 1 << size; set += 2) {
    for (let last = 0; last < size; last++) {
      const length = paths[set * size + last];
      if (length === Infinity) continue;
      tours[set] = Math.min(tours[set], length + costs[last][0]);
      for (let node = 1; node < size; node++) {
        if (set & (1 << node)) continue;
        const cell = (set | (1 << node)) * size + node;
        paths[cell] = Math.min(paths[cell], length + costs[last][node]);
      }
    }
  }
  return tours;
}
