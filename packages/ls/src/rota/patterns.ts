/** Constraints on a few variables of a line, as automata that read those in order. */
import {
  type Constraint,
  type IntExpr,
  type IntVar,
  type Model,
  type Operand,
  evaluateAt,
  isVariable,
  kinds,
  operandsOf,
  variablesOf,
} from '@tutti-cp/concert';
import { groupBy, remembering, rowOf } from '@tutti-cp/concert/structure';

/** The states that no later value changes. All others are from 0 up. */
export const HOLDS = -1;
export const FAILS = -2;
/** The most values of a variable, and the most combinations that are tried to learn a constraint. */
export const MAX_VALUES = 64;
const MAX_COMBINATIONS = 512;
const MAX_DEPTH = 8;

/** A function of one variable, by the places of its values in the domain. */
export interface Column {
  readonly variable: IntVar;
  readonly values: readonly number[];
}

export interface Pattern {
  /** In the reader's order. It starts in state 0, and is decided after the last. */
  readonly variables: readonly IntVar[];
  next(state: number, slot: number, place: number): number;
}

export const valuesOf: (domain: IntVar['domain']) => number[] = remembering(
  (domain: IntVar['domain']): number[] => [...domain],
);

/** Reads a model's expressions, and remembers those that have one variable. */
export class PatternReader {
  private readonly columns: Map<IntExpr, Column | undefined> = new Map();
  private readonly point: number[];

  /** By a variable's index, its place in the order of reading. */
  private readonly ranks: number[];

  constructor({ variables }: Model) {
    this.point = variables.map((): number => 0);
    this.ranks = [...variables.keys()];
  }

  readonly byRank = (a: IntVar, b: IntVar): number =>
    this.ranks[a.index] - this.ranks[b.index] || a.index - b.index;

  /**
   * Whether it says that at most one is true of some Booleans that were made together, such as the shifts of a day.
   * A variable for their sum is from now on read right after them.
   */
  takesAsChoice(constraint: Constraint): boolean {
    const { form, relation } = rowOf(constraint) ?? {};
    if (form === undefined || relation === 'ne' || form.terms.size > MAX_VALUES) return false;
    const [plus, minus]: number[][] = [[], []];
    for (const [term, factor] of form.terms) {
      if (!isVariable(term) || term.domain.size > 2 || Math.abs(factor) !== 1) return false;
      (factor > 0 ? plus : minus).push(term.index);
    }
    const [options, sums] = plus.length >= minus.length ? [plus, minus] : [minus, plus];
    const last = Math.max(...options);
    const isTogether = last - Math.min(...options) < options.length;
    if (!isTogether || sums.length + Math.abs(form.constant) !== 1) return false;
    if (sums.length > 0) this.ranks[sums[0]] = last + 0.5;
    return true;
  }

  /** Nothing, unless it has one variable and is always defined. */
  columnOf(node: Operand): Column | undefined {
    if (typeof node === 'number') return undefined;
    if (!this.columns.has(node)) this.columns.set(node, this.tabulate(node));
    return this.columns.get(node);
  }

  /** The columns that a term is the sum of. */
  columnsOf(term: IntExpr, factor: number): Column[] | undefined {
    const isCount = kinds.count.matches(term) && typeof term.args.target === 'number';
    const columns = (isCount ? term.args.terms : [term]).map(this.columnOf, this);
    const worth = (value: number): number =>
      factor * (isCount ? Number(value === term.args.target) : value);
    return areAll(columns)
      ? columns.map(({ variable, values }: Column): Column => ({
          variable,
          values: values.map(worth),
        }))
      : undefined;
  }

  patternOf(constraint: Constraint): Pattern | undefined {
    if (kinds.not.matches(constraint)) {
      const inner = this.patternOf(constraint.args.operand);
      const flip = (state: number): number => (state < 0 ? HOLDS + FAILS - state : state);
      return (
        inner && {
          variables: inner.variables,
          next: (state: number, slot: number, place: number): number =>
            flip(inner.next(state, slot, place)),
        }
      );
    }
    return this.sumOf(constraint) ?? this.wordOf(constraint) ?? this.tried(constraint);
  }

  private tabulate(node: IntExpr): Column | undefined {
    if (isVariable(node))
      return node.domain.size <= MAX_VALUES
        ? { variable: node, values: valuesOf(node.domain) }
        : undefined;
    const operands = node.depth <= MAX_DEPTH ? operandsOf(node) : [];
    const variable = this.columnOf(operands.at(0) ?? 0)?.variable;
    if (
      variable === undefined ||
      operands.some((each: IntExpr): boolean => this.columnOf(each)?.variable !== variable)
    )
      return undefined;
    const values = valuesOf(variable.domain).map((value: number): number => {
      this.point[variable.index] = value;
      return evaluateAt(this.point)(node);
    });
    return values.every(Number.isSafeInteger) ? { variable, values } : undefined;
  }

  /** A clause, a conjunction or a comparison of columns. The state is their sum so far. */
  private sumOf(constraint: Constraint): Pattern | undefined {
    if (kinds.or.matches(constraint) || kinds.and.matches(constraint)) {
      const columns = constraint.args.operands.map(this.columnOf, this);
      return areAll(columns)
        ? sumWithin(
            columns,
            this.byRank,
            constraint.kind === kinds.or ? 1 : columns.length,
            Infinity,
          )
        : undefined;
    }
    const { form, relation = 'ne' } = rowOf(constraint) ?? {};
    if (form === undefined || relation === 'ne') return undefined;
    const parts = Array.from(
      form.terms,
      ([term, factor]: [IntExpr, number]): Column[] | undefined => this.columnsOf(term, factor),
    );
    return areAll(parts)
      ? sumWithin(
          parts.flat(),
          this.byRank,
          relation === 'eq' ? -form.constant : -Infinity,
          -form.constant,
        )
      : undefined;
  }

  /** A `regular` or a `table` whose terms are in the order of their variables. */
  private wordOf(constraint: Constraint): Pattern | undefined {
    if (!kinds.regular.matches(constraint) && !kinds.table.matches(constraint)) return undefined;
    const columns = constraint.args.terms.map(this.columnOf, this);
    if (
      !areAll(columns) ||
      columns.some(
        ({ variable }: Column, i: number): boolean =>
          i > 0 && this.byRank(variable, columns[i - 1].variable) <= 0,
      )
    )
      return undefined;
    const { start, accepting, transitions, isNegated } = automatonOf(constraint);
    const numbers = new Map([[start, 0]]);
    const numberOf = (state: number): number =>
      numbers.get(state) ?? numbers.set(state, numbers.size).size - 1;
    const targets: Map<number, number>[] = [];
    for (const [from, symbol, to] of transitions)
      (targets[numberOf(from)] ??= new Map()).set(symbol, numberOf(to));
    const finals = new Set(accepting.map(numberOf));
    const next = (state: number, slot: number, place: number): number => {
      const target = targets[state]?.get(columns[slot].values[place]);
      if (target !== undefined && slot + 1 < columns.length) return target;
      return finals.has(target as number) === isNegated ? FAILS : HOLDS;
    };
    return { variables: columns.map(({ variable }: Column): IntVar => variable), next };
  }

  /** Any other constraint, by all the values of its variables. The state is the number of those so far. */
  private tried(constraint: Constraint): Pattern | undefined {
    const variables = variablesOf([constraint]).sort(this.byRank);
    const count = variables.reduce(
      (product: number, { domain }: IntVar): number => product * domain.size,
      1,
    );
    if (count > MAX_COMBINATIONS || variables.length === 0) return undefined;
    const truths = Array.from({ length: count }, (_: unknown, code: number): number => {
      for (const { index, domain } of variables.toReversed())
        [this.point[index], code] = [
          valuesOf(domain)[code % domain.size],
          Math.floor(code / domain.size),
        ];
      return evaluateAt(this.point)(constraint) === 1 ? HOLDS : FAILS;
    });
    const next = (state: number, slot: number, place: number): number => {
      const code = state * variables[slot].domain.size + place;
      return slot + 1 < variables.length ? code : truths[code];
    };
    return { variables, next };
  }
}

export function areAll<Item>(items: readonly (Item | undefined)[]): items is Item[] {
  return items.length > 0 && !items.includes(undefined);
}

function sumWithin(
  columns: readonly Column[],
  byRank: PatternReader['byRank'],
  least: number,
  most: number,
): Pattern {
  const groups = groupBy(columns, ({ variable }: Column): IntVar => variable);
  const variables = [...groups.keys()].sort(byRank);
  const rises = variables.map((variable: IntVar): number[] => {
    const own = groups.get(variable) as Column[];
    const sums = own[0].values.map((_: number, place: number): number =>
      own.reduce((sum: number, { values }: Column): number => sum + values[place], 0),
    );
    const base = Math.min(...sums);
    [least, most] = [least - base, most - base];
    return sums.map((sum: number): number => sum - base);
  });
  const rests = rises.map((): number => 0);
  for (let slot = rises.length - 2; slot >= 0; slot--)
    rests[slot] = rests[slot + 1] + Math.max(...rises[slot + 1]);
  const next = (state: number, slot: number, place: number): number => {
    const sum = state + rises[slot][place];
    if (sum > most || sum + rests[slot] < least) return FAILS;
    return sum >= least && sum + rests[slot] <= most ? HOLDS : sum;
  };
  return { variables, next };
}

/** A table is the tree of its rows. */
function automatonOf(constraint: Constraint): {
  start: number;
  accepting: readonly number[];
  transitions: readonly (readonly number[])[];
  isNegated: boolean;
} {
  if (kinds.regular.matches(constraint)) return { ...constraint.args.automaton, isNegated: false };
  const { rows, allowed } = constraint.args as { rows: number[][]; allowed: boolean };
  const [children, transitions, accepting]: [Map<number, number>[], number[][], number[]] = [
    [new Map()],
    [],
    [],
  ];
  for (const row of rows) {
    let state = 0;
    for (const symbol of row) {
      if (!children[state].has(symbol))
        transitions.push([
          state,
          symbol,
          children[state].set(symbol, children.push(new Map()) - 1).get(symbol) as number,
        ]);
      state = children[state].get(symbol) as number;
    }
    accepting.push(state);
  }
  return { start: 0, accepting, transitions, isNegated: !allowed };
}
