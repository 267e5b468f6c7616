/** `Σ coefficient * unknown <= bound` over integer unknowns, which are named by numbers. */
export interface Inequality {
  /** The coefficient of each unknown; none is 0. */
  readonly terms: ReadonlyMap<number, bigint>;
  readonly bound: bigint;
  /** For one that was given, whatever the caller needs to know of it. */
  readonly source?: readonly number[];
  /** For any other, the two that it was resolved from. */
  readonly parents?: readonly [Inequality, Inequality];
}

/** Unless its coefficients on one side are all 1, eliminating an unknown forgets that it is whole. */
const INEXACT_COST = 4096;

/** The greatest integer that is at most `dividend / divisor`, for a positive divisor. */
export function floorDivide(dividend: bigint, divisor: bigint): bigint {
  return dividend / divisor - (dividend % divisor < 0n ? 1n : 0n);
}

/**
 * Eliminates the unknowns by resolving the inequalities against each other (Fourier and Motzkin; with
 * the rounding of Pugh, Supercomputing 1991), and yields each inequality that is new on the way, the
 * given ones included. Their number can grow exponentially, so the caller decides when to stop.
 */
export function* eliminate(
  given: Iterable<Inequality>,
  unknowns: Iterable<number>,
): Generator<Inequality, void> {
  const system = new System(unknowns);
  for (const each of given) yield* system.add(each);

  // Those that leave the fewest inequalities behind go first.
  for (let allowance = 1; system.occurrences.size > 0; allowance *= 2) {
    for (const [unknown, rows] of system.occurrences) {
      const above: Inequality[] = [];
      const below: Inequality[] = [];
      for (const row of rows) ((row.terms.get(unknown) as bigint) > 0n ? above : below).push(row);
      const isUnit = (row: Inequality): boolean => (row.terms.get(unknown) as bigint) ** 2n === 1n;
      const isExact = above.every(isUnit) || below.every(isUnit);
      if (above.length * below.length * (isExact ? 1 : INEXACT_COST) > allowance) continue;
      for (const row of [...rows]) system.remove(row);
      system.occurrences.delete(unknown);
      for (const upper of above) {
        for (const lower of below) yield* system.add(resolve(upper, lower, unknown));
      }
    }
  }
}

/** Inequalities by the unknowns that are still to be eliminated. */
class System {
  readonly occurrences: Map<number, Set<Inequality>> = new Map();
  /** The strongest so far with each left-hand side. */
  private readonly strongest: Map<string, Inequality> = new Map();

  constructor(unknowns: Iterable<number>) {
    for (const unknown of unknowns) this.occurrences.set(unknown, new Set());
  }

  /** Gives the inequality as it was stored, or nothing if it says nothing new. */
  add(given: Inequality): Inequality[] {
    if (given.terms.size === 0 && given.bound >= 0n) return [];
    const row = reduced(given);
    const key = [...row.terms].map(String).sort().join(' ');
    const rival = this.strongest.get(key);
    if (rival !== undefined && rival.bound <= row.bound) return [];
    if (rival !== undefined) this.remove(rival);
    this.strongest.set(key, row);
    for (const unknown of row.terms.keys()) this.occurrences.get(unknown)?.add(row);
    return [row];
  }

  remove(row: Inequality): void {
    for (const unknown of row.terms.keys()) this.occurrences.get(unknown)?.delete(row);
  }
}

/** The combination of the two in which the unknown cancels. */
function resolve(upper: Inequality, lower: Inequality, unknown: number): Inequality {
  const upperFactor = -(lower.terms.get(unknown) as bigint);
  const lowerFactor = upper.terms.get(unknown) as bigint;
  const terms = new Map<number, bigint>();
  for (const [name, coefficient] of upper.terms) terms.set(name, upperFactor * coefficient);
  for (const [name, coefficient] of lower.terms) {
    const total = (terms.get(name) ?? 0n) + lowerFactor * coefficient;
    if (total === 0n) terms.delete(name);
    else terms.set(name, total);
  }
  const bound = upperFactor * upper.bound + lowerFactor * lower.bound;
  return { terms, bound, parents: [upper, lower] };
}

/** Divides by the coefficients' common divisor, and rounds the bound down. */
function reduced(row: Inequality): Inequality {
  let divisor = 0n;
  for (const coefficient of row.terms.values()) {
    let other = coefficient < 0n ? -coefficient : coefficient;
    while (other !== 0n) [divisor, other] = [other, divisor % other];
    if (divisor === 1n) break;
  }
  if (divisor <= 1n) return row;
  const terms = new Map<number, bigint>();
  for (const [name, coefficient] of row.terms) terms.set(name, coefficient / divisor);
  return { ...row, terms, bound: floorDivide(row.bound, divisor) };
}
