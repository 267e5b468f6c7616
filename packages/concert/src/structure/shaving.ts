import { MAX_VALUE, type Range } from '../domain.js';
import type { Constraint, IntExpr } from '../expression.js';
import { type IntVar, isVariable } from '../variable.js';
import { consequencesOf, isOpen } from './consequences.js';
import { Network } from './ranges.js';

/** The operands that shaving may look at. */
const MAX_SHAVING = 250_000;

/**
 * As `propagateRanges`, but where that finds no bound it eliminates variables from the linear
 * constraints, and then tries values beyond a bound, which sees through disjunctions.
 */
export function inferRanges(
  constraints: readonly Constraint[],
  subjects: readonly IntExpr[],
  declared: ReadonlyMap<IntVar, Range> = new Map(),
): Range[] | undefined {
  const network = new Network(declared);
  const rangeOf = (node: IntExpr): Range => network.of(node);
  network.add(constraints, subjects);
  if (!network.isEmpty && subjects.map(rangeOf).some(isOpen)) {
    network.add(consequencesOf(network.trueConstraints(), rangeOf), []);
    shave(network, subjects.filter(isVariable));
  }
  return network.rangesOf(subjects);
}

function shave(network: Network, variables: readonly IntVar[]): void {
  network.end = network.work + MAX_SHAVING;
  for (let hasGained = true; hasGained;) {
    hasGained = false;
    for (const variable of variables) {
      for (const sign of [1, -1]) {
        if (network.isEmpty || network.work > network.end) return;
        hasGained = shaveEnd(network, variable, sign) || hasGained;
      }
    }
  }
}

/** Finds, by bisection, the least bound on `sign * variable` beyond which propagation fails. */
function shaveEnd(network: Network, variable: IntVar, sign: number): boolean {
  const isBound = (bound: number): boolean =>
    network.refutes(variable, sign > 0 ? [bound + 1, Infinity] : [-Infinity, -bound - 1]);
  const end = sign * network.of(variable)[sign > 0 ? 1 : 0];
  if (end <= MAX_VALUE || !isBound(MAX_VALUE)) return false;
  let bound = MAX_VALUE;
  for (let possible = -1; bound - possible > 1;) {
    const middle = Math.floor((possible + bound) / 2);
    if (isBound(middle)) bound = middle;
    else possible = middle;
  }
  network.restrict(variable, sign > 0 ? [-Infinity, bound] : [-bound, Infinity]);
  return true;
}
