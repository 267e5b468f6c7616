import { type Inequality, eliminate, floorDivide } from '@tutti-cp/concert/structure';
import type { Work } from '../clock.js';
import { Constant } from '../literal.js';
import type { Floor } from '../propagator.js';
import type { Reason } from '../reason.js';
import { type Congruence, leastIn, leastInStrip, meet } from './strip.js';

/** Under the conditions, which are pairs (variable, bound), the head is on or above one of the floors. */
export interface Rule {
  readonly head: number;
  readonly floors: readonly Floor[];
  readonly conditions: readonly number[];
}

/** The conditions imply `variable >= bound`. A failure raises `Constant.Zero`. */
export interface Leap {
  readonly variable: number;
  readonly bound: number;
  readonly conditions: readonly number[];
}

/** The best leap of each variable. A failure stands alone. */
type Leaps = Map<number, Leap>;

/** The ways to choose one floor of each rule that are tried. */
const MAX_CASES = 256;

/**
 * What follows from the rules together. A variable and its negation count as two unknowns, so all that
 * is derived holds of the lower bounds at the fixpoint, too. `effort` limits the terms resolved.
 */
export function* findLeaps(bounds: Reason, given: readonly Rule[], effort: number): Work<Leap[]> {
  let cases = 1;
  const rules = given.filter(({ floors }: Rule): boolean => {
    const fits = floors.length > 0 && cases * floors.length <= MAX_CASES;
    if (fits) cases *= floors.length;
    return fits;
  });
  const moving = new Set(rules.map(({ head }: Rule): number => head));
  // The cases must agree on the variable that they end with.
  const kept = rules.find(({ floors }: Rule): boolean => floors.length > 1)?.head;

  let common: Leaps | undefined;
  for (let index = 0; index < cases && common?.size !== 0; index++) {
    const resolution = new Resolution(bounds, moving, kept);
    // Side terms as unknowns give the more general reason; as numbers, they let rounding work.
    for (const isFolded of [false, true]) {
      yield* resolution.run(caseOf(rules, index), isFolded, effort / cases);
      if (resolution.leaps.has(Constant.Zero)) break;
    }
    common = common === undefined ? resolution.leaps : either(common, resolution.leaps);
  }
  return [...(common as Leaps).values()];
}

/** The rules with one floor each. */
function caseOf(rules: readonly Rule[], index: number): Rule[] {
  let rest = index;
  return rules.map((rule: Rule): Rule => {
    const floor = rule.floors[rest % rule.floors.length];
    rest = Math.floor(rest / rule.floors.length);
    return { ...rule, floors: [floor] };
  });
}

/** The leaps that hold in both of two cases. */
function either(first: Leaps, second: Leaps): Leaps {
  if (first.has(Constant.Zero) && !second.has(Constant.Zero)) return either(second, first);
  const leaps: Leaps = new Map();
  for (const [variable, { bound, conditions }] of first) {
    const other = second.get(variable) ?? second.get(Constant.Zero);
    if (other === undefined) continue;
    leaps.set(variable, {
      variable,
      bound: other.variable === variable ? Math.min(bound, other.bound) : bound,
      conditions: [...conditions, ...other.conditions],
    });
  }
  return leaps;
}

/** Resolves rules that have one floor each. In an inequality, only a head has a negative coefficient. */
class Resolution {
  leaps: Leaps = new Map();
  private readonly bounds: Reason;
  private readonly moving: ReadonlySet<number>;
  private readonly unknowns: readonly number[];
  /** The inequalities with two terms, by those terms. */
  private readonly pairs: Map<string, Inequality> = new Map();
  /** For each variable, what the equations among those say of it together, and which they are. */
  private readonly congruences: Map<number, readonly [Congruence, Inequality[]]> = new Map();

  constructor(bounds: Reason, moving: ReadonlySet<number>, kept: number | undefined) {
    this.bounds = bounds;
    this.moving = moving;
    this.unknowns = [...moving].filter((variable: number): boolean => variable !== kept);
  }

  *run(rules: readonly Rule[], isFolded: boolean, effort: number): Work {
    const given = rules.map((rule: Rule): Inequality => this.inequalityOf(rule, isFolded));
    let left = effort;
    for (const row of eliminate(given, this.unknowns)) {
      this.inspect(row);
      if (isFolded && row.terms.size === 2) this.pair(row);
      if (this.leaps.has(Constant.Zero) || (left -= row.terms.size) < 0) return;
      yield 8 * row.terms.size;
    }
  }

  private inequalityOf({ head, floors: [floor], conditions }: Rule, isFolded: boolean): Inequality {
    const terms = new Map([[head, BigInt(-floor.scale)]]);
    const source = [...conditions];
    let bound = -BigInt(floor.constant);
    for (const [i, variable] of floor.variables.entries()) {
      const coefficient = BigInt(floor.coefficients[i]);
      if (isFolded && !this.moving.has(variable)) {
        bound -= coefficient * BigInt(this.bounds.min(variable));
        source.push(variable, this.bounds.min(variable));
      } else {
        terms.set(variable, (terms.get(variable) ?? 0n) + coefficient);
        if (terms.get(variable) === 0n) terms.delete(variable);
      }
    }
    return { terms, bound, source };
  }

  /** Notes a failure, or a bound that rests on no other crawling one. */
  private inspect(row: Inequality): void {
    const { bounds } = this;
    const body = new Map(row.terms);
    const isHead = (variable: number): boolean => (body.get(variable) as bigint) < 0n;
    const head = [...body.keys()].find(isHead) ?? Constant.Zero;
    const scale = -(body.get(head) ?? -1n);
    body.delete(head);
    const bound = this.clamp(head, -floorDivide(row.bound - this.leastOf(body), scale));
    const isFinal = ![...body.keys()].some((variable: number): boolean =>
      this.moving.has(variable),
    );
    if (!this.improves(head, bound) || (!isFinal && bound <= bounds.max(head))) return;

    // A variable cancels its negation, and what the inference has to spare weakens the rest.
    for (const [variable, coefficient] of body) {
      const other = body.get(variable ^ 1) ?? 0n;
      if (other >= coefficient) body.set(variable, 0n).set(variable ^ 1, other - coefficient);
    }
    const conditions = conditionsOf([row]);
    let spare = this.leastOf(body) - row.bound - scale * BigInt(bound - 1) - 1n;
    for (const [variable, coefficient] of body) {
      if (coefficient === 0n) continue;
      const min = bounds.min(variable);
      const given = Math.min(min - bounds.rootMin(variable), Number(spare / coefficient));
      spare -= coefficient * BigInt(given);
      conditions.push(variable, min - given);
    }
    this.note(head, bound, conditions);
  }

  private leastOf(terms: ReadonlyMap<number, bigint>): bigint {
    let total = 0n;
    for (const [variable, coefficient] of terms)
      total += coefficient * BigInt(this.bounds.min(variable));
    return total;
  }

  /** Two opposite inequalities leave a strip, whose next integer point may be far away. */
  private pair(row: Inequality): void {
    const [[x, a], [y, b]] = [...row.terms].sort(
      ([, first]: [number, bigint], [, second]: [number, bigint]): number => Number(first - second),
    );
    if (a > 0n) return;
    this.pairs.set(`${x} ${-a} ${y} ${b}`, row);
    const opposite = this.pairs.get(`${y} ${b} ${x} ${-a}`);
    if (opposite === undefined || -row.bound > opposite.bound) return;
    const from = this.bounds.min(x);
    let least = leastInStrip(-a, b, -row.bound, opposite.bound, BigInt(from));
    let rows = [row, opposite];
    if (-row.bound === opposite.bound) {
      const own = { residue: least, modulus: b };
      const [known, earlier] = this.congruences.get(x) ?? [own, []];
      const both = meet(known, own);
      rows = [...earlier, ...rows];
      if (both === undefined) return this.note(Constant.Zero, 1, conditionsOf(rows));
      this.congruences.set(x, [both, rows]);
      least = leastIn(both, BigInt(from));
    }
    const bound = this.clamp(x, least);
    if (this.improves(x, bound)) this.note(x, bound, [...conditionsOf(rows), x, from]);
  }

  private clamp(variable: number, bound: bigint): number {
    return Math.min(Number(bound), this.bounds.max(variable) + 1);
  }

  private improves(variable: number, bound: number): boolean {
    return bound > (this.leaps.get(variable)?.bound ?? this.bounds.min(variable));
  }

  private note(variable: number, bound: number, conditions: number[]): void {
    const max = this.bounds.max(variable);
    if (bound <= max) return void this.leaps.set(variable, { variable, bound, conditions });
    conditions.push(variable ^ 1, 0 - max);
    this.leaps = new Map([[Constant.Zero, { variable: Constant.Zero, bound: 1, conditions }]]);
  }
}

/** The conditions of all the given inequalities that these were resolved from. */
function conditionsOf(rows: readonly Inequality[]): number[] {
  const conditions: number[] = [];
  const seen = new Set(rows);
  for (const { parents = [], source = [] } of seen) {
    for (const parent of parents) seen.add(parent);
    for (const number of source) conditions.push(number);
  }
  return conditions;
}
