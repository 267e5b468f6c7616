/** All that accumulates along the routes of a fleet, as variables of the engine. */
import { MAX_VALUE, type Operand } from '@tutti-cp/concert';
import type { DimensionArgs, Layout } from '@tutti-cp/concert/planning';
import { totalOf } from '@tutti-cp/concert/structure';
import type { Extraction, Store, Variable, Work } from '@tutti-cp/solver';

/** A dimension of the model, or one that only the engine has. */
export interface Quantity {
  readonly rules: DimensionArgs;
  /** By point. */
  readonly levels: readonly Variable[];
  /** Whether a leg adds the same on any vehicle. */
  readonly isUniform: boolean;
}

export interface Quantities {
  /** Each point's vehicle, which no leg changes. */
  readonly vehicle: Quantity;
  /** The model's dimensions, and after them those that count what is still to be delivered. */
  readonly dimensions: readonly Quantity[];
  /** The stops so far, if there are pairs to keep in order. */
  readonly position: Quantity | undefined;
}

export function* quantitiesOf(extraction: Extraction, layout: Layout): Work<Quantities> {
  const { store } = extraction;
  const { vehicles, dimensions, pairs } = layout.args;
  function* variablesOf(operands: readonly Operand[]): Work<Variable[]> {
    const variables: Variable[] = [];
    for (const operand of operands) {
      variables.push(extraction.variable(operand));
      yield 4;
    }
    return variables;
  }
  const own: Quantity[] = [];
  for (const rules of dimensions) {
    const isUniform = new Set(rules.travels).size <= 1;
    own.push({ rules, levels: yield* variablesOf(rules.levels), isUniform });
  }
  const indices = Array.from({ length: layout.vehicles }, (_: unknown, i: number): number => i);
  const [ones, zeros] = [1, 0].map((each: number): number[] => vehicles.map((): number => each));
  const zero = (): Variable => store.constant(0);
  const count = (): Variable => store.newVariable(0, vehicles.length);
  return {
    vehicle: hidden(layout, zeros, yield* variablesOf([...indices, ...vehicles, ...indices])),
    dimensions: [
      ...own,
      ...own.flatMap((each: Quantity): Quantity[] => remainder(store, layout, each)),
    ],
    position:
      pairs.length === 0
        ? undefined
        : hidden(layout, ones, [...indices.map(zero), ...[...ones, ...indices].map(count)]),
  };
}

/** A vehicle starts with its preloads just if nothing is left of them at its end. */
function remainder(store: Store, layout: Layout, { rules, levels }: Quantity): Quantity[] {
  const { preloads, amounts, travels, waits } = rules;
  if (preloads === undefined) return [];
  const losses = preloads.map((each: number): number => 0 - each);
  const isSame = losses.every((loss: number, stop: number): boolean => loss === amounts[stop]);
  if (isSame && travels === undefined && !waits) {
    for (const end of levels.slice(layout.nodes)) fix(store, end, 0);
    return [];
  }
  const most = Math.min(MAX_VALUE, totalOf(preloads.map(Math.abs)));
  const least = preloads.some((each: number): boolean => each < 0) ? -most : 0;
  const levelAt = (level: Variable, point: number): Variable => {
    if (layout.isStop(point)) return store.newVariable(least, most);
    return point < layout.vehicles ? level : store.constant(0);
  };
  return [hidden(layout, losses, levels.map(levelAt))];
}

function fix(store: Store, variable: Variable, value: number): void {
  store.addClause([store.atLeast(variable, value)]);
  store.addClause([store.atMost(variable, value)]);
}

function hidden(layout: Layout, amounts: readonly number[], levels: readonly Variable[]): Quantity {
  const limits = new Array<number[]>(layout.vehicles).fill([-MAX_VALUE, MAX_VALUE]);
  const none = { levels: [], windows: [], travels: undefined, preloads: undefined };
  return { rules: { ...none, limits, amounts, rate: 0, waits: false }, levels, isUniform: true };
}
