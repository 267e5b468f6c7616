import { type IntVar, evaluateAt } from '@tutti-cp/concert';
import { type Literal, opposite } from '../engine/literal.js';
import type { Random } from '../branching/random.js';
import type { Assignment } from './brute-force.js';
import type { Condition, Rig } from './rig.js';

/** A change that the kit makes from outside, as a search or another constraint would. */
export interface Pruning {
  readonly conditions: readonly Condition[];
  readonly text: string;
  /** Whether a solution survives it. A change to an auxiliary variable cannot tell. */
  readonly keeps: ((solution: Assignment) => boolean) | undefined;
}

/** Mostly one, but several changes may reach a propagator at once; none once the model is assigned. */
export function randomPrunings(rig: Rig, random: Random): Pruning[] {
  const count = random.below(4) === 0 ? 2 + random.below(3) : 1;
  return Array.from({ length: count }, (): Pruning | [] => randomPruning(rig, random) ?? []).flat();
}

export function describePrunings(prunings: readonly Pruning[]): string {
  return prunings.map(({ text }: Pruning): string => text).join(' and ');
}

/** A pruning that is open in the rig's present state. */
function randomPruning(rig: Rig, random: Random): Pruning | undefined {
  const open = rig.model.variables.filter((each: IntVar): boolean => rig.values(each).length > 1);
  if (open.length === 0) return undefined;
  const choice = random.below(12);
  return (
    (choice === 0 ? pruneAuxiliary(rig, random) : undefined) ??
    (choice >= 9 ? pruneObjective(rig, random) : undefined) ??
    pruneVariable(rig, random, open[random.below(open.length)])
  );
}

function pruneVariable(rig: Rig, random: Random, variable: IntVar): Pruning {
  const values = rig.values(variable);
  const any = values[random.below(values.length)];
  const cut = values[1 + random.below(values.length - 1)];
  const of = (literal: Literal): Condition[] => [rig.conditionOf(literal)];
  const make = (
    conditions: Condition[],
    text: string,
    test: (value: number) => boolean,
  ): Pruning => ({
    conditions,
    text: `${variable.toString()} ${text}`,
    keeps: (solution: Assignment): boolean => test(solution[variable.index]),
  });

  const choice = random.below(8);
  if (choice < 2) {
    const literal = rig.atLeast(variable, cut);
    return make(of(literal), `>= ${cut}`, (value: number): boolean => value >= cut);
  }
  if (choice < 4) {
    const literal = opposite(rig.atLeast(variable, cut));
    return make(of(literal), `< ${cut}`, (value: number): boolean => value < cut);
  }
  if (choice < 6) {
    const literal = opposite(rig.equals(variable, any));
    return make(of(literal), `!= ${any}`, (value: number): boolean => value !== any);
  }
  const fixing = choice === 6 ? rig.fixing(variable, any) : of(rig.equals(variable, any));
  return make(fixing, `= ${any}`, (value: number): boolean => value === any);
}

function pruneObjective(rig: Rig, random: Random): Pruning | undefined {
  const { high: view, low } = rig.translation.objectives.at(0) ?? {};
  if (view === undefined || low !== undefined || view.isFixed()) return undefined;
  const { expression, sense } = rig.model.objectives[0];
  const cut = view.min() + 1 + random.below(view.max() - view.min());
  // Mostly in the direction that branch and bound takes.
  const isUpper = (sense === 'minimize') === random.below(4) > 0;
  return {
    conditions: [rig.conditionOf(isUpper ? view.atMost(cut - 1) : view.atLeast(cut))],
    text: `objective ${isUpper ? '<' : '>='} ${cut}`,
    keeps: (solution: Assignment): boolean => evaluateAt(solution)(expression) < cut === isUpper,
  };
}

function pruneAuxiliary(rig: Rig, random: Random): Pruning | undefined {
  const { store, trail } = rig.engine;
  const variable = random.below(trail.variableCount);
  if (store.isFixed(variable)) return undefined;
  const min = store.min(variable);
  const condition: Condition = [variable, min + 1 + random.below(store.max(variable) - min)];
  return { conditions: [condition], text: rig.describe(condition), keeps: undefined };
}
