import type { Engine } from '../../engine/engine.js';

/** The best solution so far, as plain data that the other searches can take up. */
export interface Incumbent {
  /** The value of each objective. */
  readonly objectives: readonly number[];
  /** The value of each variable of the model. */
  readonly values: readonly number[];
  /** The values of the engine's own variables, which are what search branches on. */
  readonly phases: readonly number[];
}

/** At a solution, the values of the variables that all engines have. */
export function sharedPhases({ trail }: Engine, sharedCount: number): number[] {
  const phases: number[] = [];
  for (let variable = 0; variable < sharedCount; variable += 2) phases.push(trail.lower[variable]);
  return phases;
}

/** A value for each signed variable of this engine that agrees with another's `sharedPhases`. */
export function localPhases({ trail, equalities }: Engine, phases: readonly number[]): Int32Array {
  const values = trail.phase.slice(0, trail.variableCount);
  for (let variable = 0; variable < values.length; variable += 2) {
    if (variable >> 1 < phases.length) {
      values[variable] = phases[variable >> 1];
    } else {
      const meaning = equalities.meaningsOf(variable).at(0);
      if (meaning === undefined) continue;
      const holds = values[meaning.variable] === meaning.value;
      values[variable] = Number(holds === (meaning.literal === variable));
    }
    values[variable ^ 1] = 0 - values[variable];
  }
  return values;
}
