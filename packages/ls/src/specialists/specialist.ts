import { type Constraint, type IntVar, type Model, Solution } from '@tutti-cp/concert';
import type { Affine, Definitions } from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import { Evaluator } from '../evaluation/evaluator.js';
import { costOfSolution } from '../evaluation/working-solution.js';

/** Array accesses and the like that take as long as one unit of the engine's work. */
export const STEPS_PER_UNIT: number = 40;
const STEPS_PER_CELL = 20;

/** How a recognised structure lies in its model. */
export interface Setting {
  readonly model: Model;
  /** What each value of the search stands for. */
  readonly places: readonly Affine[];
  /** Judges the candidates. */
  readonly evaluator: Evaluator;
  /** Whether the model has constraints besides the structure. */
  readonly hasSideConstraints: boolean;
  /** Whether `solution` can do without the engine. */
  readonly isSelfSufficient: boolean;
  /** Whether the structure is all that the model asks for, but for definitions. */
  readonly seesAll: boolean;
}

/** The constraints that are `isAbsorbed` are part of the structure, and are checked only if `checksAll`. */
export function* settingOf(
  definitions: Definitions,
  places: readonly Affine[],
  isAbsorbed: (constraint: Constraint) => boolean,
  checksAll: boolean,
): Work<Setting> {
  const { model, meanings } = definitions;
  const { checkable, isComplete } = yield* definitions.sortConstraints();
  const others = checkable.filter((each: Constraint): boolean => !isAbsorbed(each));
  const least = model.variables.map(({ domain }: IntVar): number => domain.min);
  const evaluator = yield* Evaluator.of(definitions, least, checksAll ? checkable : others);
  const seesAll = isComplete && others.length === 0 && model.objectives.length === 1;
  const hasSideConstraints = !isComplete || meanings.size > 0 || others.length > 0;
  return { model, places, evaluator, hasSideConstraints, isSelfSufficient: isComplete, seesAll };
}

/** For a search that knows nothing but its structure, and whose best is a mere suggestion. */
export function blindSetting(model: Model): Setting {
  return {
    model,
    places: [],
    evaluator: new Evaluator(),
    hasSideConstraints: false,
    isSelfSufficient: false,
    seesAll: false,
  };
}

/**
 * A search on its own representation of one structure. It keeps as its best only what satisfies all
 * the constraints that the variables determine; the engine has to judge any others.
 */
export abstract class Specialist {
  setting: Setting;
  /** The best values of the places so far, and their cost. */
  readonly best: Int32Array;
  bestCost: number = Infinity;
  /** How often it has found a better one. */
  records: number = 0;
  /** What it searches, in words. */
  abstract readonly structure: string;
  /** The work before which a lack of gains says nothing. */
  warmUp: number = 0;
  /** What the engine is likely to add to it: a proof soon, one after a long search, or nothing. */
  outlook: 'proof' | 'struggle' | 'nothing' = 'proof';
  random: Random;
  /** Where a subclass puts the values that it wants judged. */
  protected readonly candidate: Int32Array;
  private course: Generator<number, never> | undefined = undefined;

  constructor(setting: Setting, size: number, random: Random) {
    this.setting = setting;
    this.random = random;
    this.best = new Int32Array(size);
    this.candidate = new Int32Array(size);
  }

  /** Searches for about that many units of the engine's work, and returns how many it took. */
  run(work: number): number {
    const { evaluator } = this.setting;
    const cellsBefore = evaluator.steps;
    let steps = 0;
    let done = 0;
    while (done < work) {
      steps += (this.course ??= this.search()).next().value;
      done = (steps + STEPS_PER_CELL * (evaluator.steps - cellsBefore)) / STEPS_PER_UNIT;
    }
    return Math.ceil(done);
  }

  /** Takes the solution as the best, and goes on from it. With `afresh`, forgets all others. */
  adopt(solution: Solution, afresh: boolean = false): void {
    for (const [i, { variable, scale, offset }] of this.setting.places.entries()) {
      this.best[i] = scale * solution.value(variable ?? 0) + offset;
    }
    this.bestCost = costOfSolution(solution);
    this.course = undefined;
    this.resumeFromBest(afresh);
  }

  /** The variables that it gives values to, with their best ones. */
  assignment(): [IntVar, number][] {
    return this.setting.places.flatMap(
      ({ variable, scale, offset }: Affine, i: number): [IntVar, number][] =>
        variable === undefined ? [] : [[variable, (this.best[i] - offset) / scale + 0]],
    );
  }

  /** The best values with all that they define. */
  solution(): Solution {
    const { model, evaluator } = this.setting;
    this.violationsOf(this.best);
    const values = model.variables.map(({ index }: IntVar): number => evaluator.valueOf(index));
    return new Solution(model, values);
  }

  /** Yields its small steps after each iteration, and within a long one. It starts anew after `adopt`. */
  protected abstract search(): Generator<number, never>;

  protected abstract resumeFromBest(afresh: boolean): void;

  protected violationsOf(values: Int32Array): number {
    const { evaluator, places } = this.setting;
    let misfits = 0;
    for (let i = 0; i < places.length; i++) {
      const { variable, scale, offset } = places[i];
      const value = (values[i] - offset) / scale;
      if (variable === undefined ? value !== 0 : value !== (value | 0)) misfits++;
      else if (variable !== undefined) evaluator.set(variable.index, value | 0);
    }
    evaluator.propagate();
    evaluator.commit();
    return misfits + evaluator.violations;
  }

  /** Keeps the candidate as the best, if it is feasible. */
  protected offer(cost: number): void {
    if (this.violationsOf(this.candidate) > 0) return;
    this.best.set(this.candidate);
    this.bestCost = cost;
    this.records++;
  }
}
