/** What the routing problems share: a tour is its nodes in order, and ends back at the first. */
import { type IntExpr, type IntVar, type Solution, element, sum } from '@tutti-cp/all';

export type Distances = readonly (readonly number[])[];

/** The length of a tour as an expression of its successors. */
export function travelled(distances: Distances, next: readonly IntVar[]): IntExpr {
  return sum(next.map((to: IntVar, from: number): IntExpr => element(distances[from], to)));
}

/** The nodes from `start` on, up to the first that would come again. */
export function tourIn(solution: Solution, next: readonly IntVar[], start: number): number[] {
  const nodes = new Set<number>();
  for (let node = start; node in next && !nodes.has(node); node = solution.value(next[node])) {
    nodes.add(node);
  }
  return [...nodes];
}

export function lengthOf(distances: Distances, tour: readonly number[]): number {
  return tour.reduce(
    (length: number, node: number, stop: number): number =>
      length + distances[node][tour[(stop + 1) % tour.length]],
    0,
  );
}

export function totalOn(amounts: readonly number[], tour: readonly number[]): number {
  return tour.reduce((total: number, node: number): number => total + amounts[node], 0);
}

/** The nodes by their numbers in the file. */
export function numbered(tour: readonly number[]): number[] {
  return tour.map((node: number): number => node + 1);
}

/** The fault, if a measure taken from the file is not the objective of the solution. */
export function mismatch(solution: Solution, measure: string, value: number): string | undefined {
  const { objective } = solution;
  return value === objective ? undefined : `its ${measure} is ${value}, not ${objective}`;
}
