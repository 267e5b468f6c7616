import type { Solution } from '@tutti-cp/concert';
import type { Guidance } from '../../branching/guidance.js';
import type { Engine } from '../../engine/engine.js';
import type { Translation } from '../../extraction/translation.js';

/** The best solution so far, as plain data that the other searches can take up. */
export interface Incumbent {
  /** The value of each objective. */
  readonly objectives: readonly number[];
  /** The value of each variable of the model. */
  readonly values: readonly number[];
  /** The values of the engine's own variables, which are what search branches on. */
  readonly phases: readonly number[];
}

/** Of the values of all signed variables, those of the variables that all engines have. */
export function sharedPhases(values: Int32Array, sharedCount: number): number[] {
  const phases: number[] = [];
  for (let variable = 0; variable < sharedCount; variable += 2) phases.push(values[variable]);
  return phases;
}

/** A value for each signed variable of this engine that agrees with another's `sharedPhases`. */
export function localPhases(engine: Engine, phases: readonly number[]): Int32Array {
  const values = engine.trail.phase.slice(0, engine.trail.variableCount);
  for (const [i, phase] of phases.entries()) values[2 * i] = phase;
  return withEqualities(values, 2 * phases.length, engine);
}

/** The same for a solution that no engine has seen. Auxiliary variables keep their values. */
export function phasesFor(
  solution: Solution,
  { engine, bindings, model }: Translation,
  guidance: Guidance,
): Int32Array {
  const values = new Int32Array(engine.trail.variableCount);
  for (let variable = 0; variable < values.length; variable += 2)
    values[variable] = guidance.inBest(variable);
  for (const [i, value] of solution.toArray().entries()) {
    const view = bindings.get(model.variables[i]);
    if (typeof view === 'object' && view.scale !== 0)
      values[view.variable & ~1] = (view.variable & 1 ? -1 : 1) * view.inner(value);
  }
  return withEqualities(values, 0, engine);
}

/** Completes the values of the positive variables: with their negations, and from `first` on with the equalities. */
function withEqualities(values: Int32Array, first: number, { equalities }: Engine): Int32Array {
  for (let variable = 0; variable < values.length; variable += 2) {
    const meaning = variable < first ? undefined : equalities.meaningsOf(variable).at(0);
    if (meaning !== undefined) {
      const holds = values[meaning.variable] === meaning.value;
      values[variable] = Number(holds === (meaning.literal === variable));
    }
    values[variable ^ 1] = 0 - values[variable];
  }
  return values;
}
