/** For each kind, what the ranges of a node and its operands say about each other. */
import type { Range } from '../domain.js';
import type { IntExpr, Operand } from '../expression.js';
import type { ArgsOf, Kind } from '../kind.js';
import * as kinds from '../kinds/index.js';
import { OPPOSITES } from '../algebra/logic.js';

/** The ranges that a rule reads and narrows. Their ends may be infinite. */
export interface RangeStore {
  of(operand: Operand): Range;
  narrow(operand: Operand, min: number, max: number): void;
}

/**
 * `forward` gives the range of a node, wherever that is defined. `backward` narrows the operands of a
 * node that is known to be defined, and for a constraint to be true or to be false.
 */
interface RangeRule<Args> {
  forward(args: Args, store: RangeStore): Range;
  backward?(args: Args, range: Range, store: RangeStore): void;
}

const EITHER: Range = [0, 1];
/** The values that `left - right` has under each relation; for `ne`, those that it lacks. */
const DIFFERENCES = {
  eq: [0, 0],
  ne: [0, 0],
  lt: [-Infinity, -1],
  le: [-Infinity, 0],
  gt: [1, Infinity],
  ge: [0, Infinity],
} as const;

/** More than all the rounding in a computation on numbers of this size; 0 where that is exact. */
function errorAt(magnitude: number): number {
  return magnitude > Number.MAX_SAFE_INTEGER ? magnitude * 2 ** -24 : 0;
}

/** The least range around values that may each have been rounded. `NaN` is 0 times infinity. */
function hull(values: readonly number[]): Range {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    min = Math.min(min, value || 0);
    max = Math.max(max, value || 0);
  }
  const [low, high] = [Math.min(min, Number.MAX_VALUE), Math.max(max, -Number.MAX_VALUE)];
  return [low - errorAt(Math.abs(low)), high + errorAt(Math.abs(high))];
}

function product([a, b]: Range, [c, d]: Range): Range {
  return hull([a * c, a * d, b * c, b * d]);
}

function sizeOf([min, max]: Range): Range {
  return [Math.max(0, min, -max), Math.max(-min, max)];
}

/** The least value of a sum, and of the same without one term. */
class LeastSum {
  private readonly minima: readonly number[];
  private finite: number = 0;
  private infinite: number = 0;

  constructor(minima: readonly number[]) {
    this.minima = minima;
    let magnitude = 0;
    for (const min of minima) {
      if (min === -Infinity) this.infinite++;
      else {
        this.finite += min;
        magnitude += Math.abs(min);
      }
    }
    this.finite = magnitude === Infinity ? -Infinity : this.finite - errorAt(magnitude);
  }

  without(term?: number): number {
    const own = term === undefined ? 0 : this.minima[term];
    if (own === -Infinity) return this.infinite > 1 ? -Infinity : this.finite;
    return this.infinite > 0 ? -Infinity : this.finite - own;
  }
}

type Linear = ArgsOf<typeof kinds.linear>;

function leastSum({ coefficients, terms }: Linear, sign: number, store: RangeStore): LeastSum {
  const least = (term: Operand, i: number): number => {
    const coefficient = sign * coefficients[i];
    // `LeastSum` allows for the rounding.
    return Math.min(coefficient * store.of(term)[coefficient > 0 ? 0 : 1] || 0, Number.MAX_VALUE);
  };
  return new LeastSum(terms.map(least));
}

const linear: RangeRule<Linear> = {
  forward: (args: Linear, store: RangeStore): Range => [
    leastSum(args, 1, store).without(),
    0 - leastSum(args, -1, store).without(),
  ],
  backward(args: Linear, [min, max]: Range, store: RangeStore): void {
    for (const [sign, limit] of [
      [1, max],
      [-1, -min],
    ]) {
      if (limit === Infinity) continue;
      const sum = leastSum(args, sign, store);
      for (let i = 0; i < args.terms.length; i++) {
        const term = args.terms[i];
        const coefficient = sign * args.coefficients[i];
        const rest = sum.without(i);
        if (rest === -Infinity) continue;
        const room = hull([limit - rest])[1];
        if (coefficient > 0) store.narrow(term, -Infinity, Math.floor(room / coefficient));
        if (coefficient < 0) store.narrow(term, Math.ceil(room / coefficient), Infinity);
      }
    }
  },
};

type Binary = ArgsOf<typeof kinds.times>;

/** Narrows a term whose power of this degree is at most `limit` in size. */
function limitRoot(term: Operand, degree: number, limit: number, store: RangeStore): void {
  const size = Math.floor(limit ** (1 / degree) * (1 + 2 ** -40));
  store.narrow(term, -size, size);
}

function power(base: Range, exponent: Range): Range {
  const most = hull([Math.max(1, sizeOf(base)[1]) ** Math.min(Math.max(0, exponent[1]), 1024)])[1];
  const isEven = exponent[0] === exponent[1] && exponent[0] % 2 === 0;
  // `**` need not be exact.
  const limit = Math.ceil(most * (1 + 2 ** -40));
  return [base[0] >= 0 || isEven ? 0 : -limit, limit];
}

const times: RangeRule<Binary> = {
  forward({ left, right }: Binary, store: RangeStore): Range {
    const read = (term: Operand): Range =>
      left === right ? sizeOf(store.of(term)) : store.of(term);
    return product(read(left), read(right));
  },
  backward({ left, right }: Binary, range: Range, store: RangeStore): void {
    const [least, most] = sizeOf(range);
    if (left === right) return limitRoot(left, 2, most, store);
    for (const [factor, other] of [
      [left, right],
      [right, left],
    ]) {
      const divisor = Math.max(sizeOf(store.of(other))[0], least > 0 ? 1 : 0);
      const size = hull([Math.floor(most / divisor)])[1];
      if (divisor > 0) store.narrow(factor, -size, size);
    }
  },
};

function extremum(sign: number): RangeRule<ArgsOf<typeof kinds.max>> {
  const pick = sign > 0 ? Math.max : Math.min;
  return {
    forward: ({ terms }: ArgsOf<typeof kinds.max>, store: RangeStore): Range =>
      terms
        .map((term: Operand): Range => store.of(term))
        .reduce(([a, b]: Range, [c, d]: Range): Range => [pick(a, c), pick(b, d)]),
    backward({ terms }: ArgsOf<typeof kinds.max>, [min, max]: Range, store: RangeStore): void {
      for (const term of terms)
        store.narrow(term, sign > 0 ? -Infinity : min, sign > 0 ? max : Infinity);
    },
  };
}

function anyOf(operands: readonly Operand[], store: RangeStore): Range {
  return hull([...operands, ...(operands.length === 0 ? [0] : [])].flatMap(store.of, store));
}

type Comparison = ArgsOf<typeof kinds.compare>;

function differenceOf({ left, right }: Comparison): Linear {
  return { coefficients: [1, -1], terms: [left, right] };
}

const compare: RangeRule<Comparison> = {
  forward(args: Comparison, store: RangeStore): Range {
    const [min, max] = linear.forward(differenceOf(args), store);
    const [low, high] = DIFFERENCES[args.relation];
    const [isInside, isOutside] = [min >= low && max <= high, max < low || min > high];
    if (!isInside && !isOutside) return EITHER;
    return isInside === (args.relation === 'ne') ? [0, 0] : [1, 1];
  },
  backward(args: Comparison, [truth]: Range, store: RangeStore): void {
    const relation = truth === 1 ? args.relation : OPPOSITES[args.relation];
    if (relation !== 'ne') linear.backward?.(differenceOf(args), DIFFERENCES[relation], store);
  },
};

/** `and` if the value that settles it is 0, and `or` if that is 1. */
function junction(settling: number): RangeRule<ArgsOf<typeof kinds.and>> {
  const able = ({ operands }: ArgsOf<typeof kinds.and>, store: RangeStore): Operand[] =>
    operands.filter((operand: Operand): boolean => store.of(operand)[settling] === settling);
  return {
    forward(args: ArgsOf<typeof kinds.and>, store: RangeStore): Range {
      const open = able(args, store);
      if (open.length === 0) return [1 - settling, 1 - settling];
      const settles = (operand: Operand): boolean => store.of(operand)[1 - settling] === settling;
      return open.some(settles) ? [settling, settling] : EITHER;
    },
    backward(args: ArgsOf<typeof kinds.and>, [truth]: Range, store: RangeStore): void {
      const open = able(args, store);
      if (truth === settling && open.length > 1) return;
      for (const operand of open) store.narrow(operand, truth, truth);
    },
  };
}

function rule<Of extends Kind>(kind: Of, given: RangeRule<ArgsOf<Of>>): [Kind, RangeRule<never>] {
  return [kind, given];
}

const RULES: ReadonlyMap<Kind, RangeRule<never>> = new Map([
  rule(kinds.linear, linear),
  rule(kinds.times, times),
  rule(kinds.max, extremum(1)),
  rule(kinds.min, extremum(-1)),
  rule(kinds.compare, compare),
  rule(kinds.and, junction(0)),
  rule(kinds.or, junction(1)),
  rule(kinds.not, {
    forward: ({ operand }: ArgsOf<typeof kinds.not>, store: RangeStore): Range => [
      1 - store.of(operand)[1],
      1 - store.of(operand)[0],
    ],
    backward: ({ operand }: ArgsOf<typeof kinds.not>, [truth]: Range, store: RangeStore): void =>
      store.narrow(operand, 1 - truth, 1 - truth),
  }),
  rule(kinds.iff, {
    forward: (): Range => EITHER,
    backward({ left, right }: ArgsOf<typeof kinds.iff>, [truth]: Range, store: RangeStore): void {
      if (truth === 0) return;
      store.narrow(left, ...store.of(right));
      store.narrow(right, ...store.of(left));
    },
  }),
  rule(kinds.member, {
    forward: (): Range => EITHER,
    backward(
      { term, ranges }: ArgsOf<typeof kinds.member>,
      [truth]: Range,
      store: RangeStore,
    ): void {
      // A set that goes on for ever can only be written as ending at 2^53.
      const end = (at: number): number => (at < Number.MAX_SAFE_INTEGER ? at : Infinity);
      if (truth === 1)
        store.narrow(term, -end(-(ranges.at(0)?.[0] ?? 1)), end(ranges.at(-1)?.[1] ?? 0));
    },
  }),
  rule(kinds.abs, {
    forward: ({ term }: ArgsOf<typeof kinds.abs>, store: RangeStore): Range =>
      sizeOf(store.of(term)),
    backward: ({ term }: ArgsOf<typeof kinds.abs>, [, max]: Range, store: RangeStore): void =>
      store.narrow(term, -max, max),
  }),
  rule(kinds.pow, {
    forward: ({ left, right }: Binary, store: RangeStore): Range =>
      power(store.of(left), store.of(right)),
    backward({ left, right }: Binary, range: Range, store: RangeStore): void {
      const [most, degree, base] = [
        sizeOf(range)[1],
        store.of(right)[0],
        sizeOf(store.of(left))[0],
      ];
      if (degree > 0) limitRoot(left, degree, most, store);
      if (base > 1) store.narrow(right, -Infinity, Math.ceil(Math.log(most + 1) / Math.log(base)));
    },
  }),
  rule(kinds.div, {
    forward({ left, right }: Binary, store: RangeStore): Range {
      const divisor = Math.max(1, sizeOf(store.of(right))[0]);
      const size = hull([Math.floor(sizeOf(store.of(left))[1] / divisor)])[1];
      return [store.of(left)[0] >= 0 && store.of(right)[0] >= 0 ? 0 : -size, size];
    },
    backward({ left, right }: Binary, range: Range, store: RangeStore): void {
      const [, size] = product([0, sizeOf(range)[1] + 1], sizeOf(store.of(right)));
      store.narrow(left, -size, size);
    },
  }),
  rule(kinds.mod, {
    forward({ left, right }: Binary, store: RangeStore): Range {
      const [[min, max], size] = [store.of(left), sizeOf(store.of(right))[1]];
      return [Math.max(-size, Math.min(min, 0)), Math.min(size, Math.max(max, 0))];
    },
  }),
  rule(kinds.element, {
    forward: ({ items }: ArgsOf<typeof kinds.element>, store: RangeStore): Range =>
      anyOf(items, store),
    backward: (
      { items, index }: ArgsOf<typeof kinds.element>,
      _range: Range,
      store: RangeStore,
    ): void => store.narrow(index, 0, items.length - 1),
  }),
  rule(kinds.conditional, {
    forward: (
      { whenTrue, whenFalse }: ArgsOf<typeof kinds.conditional>,
      store: RangeStore,
    ): Range => anyOf([whenTrue, whenFalse], store),
  }),
  rule(kinds.count, {
    forward: ({ terms }: ArgsOf<typeof kinds.count>): Range => [0, terms.length],
  }),
]);

export function rangeRuleOf(node: IntExpr): RangeRule<unknown> | undefined {
  return RULES.get(node.kind) as RangeRule<unknown> | undefined;
}
