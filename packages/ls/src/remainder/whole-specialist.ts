import { type IntVar, type Model, Solution, evaluateAt } from '@tutti-cp/concert';
import type { LinearForm } from '@tutti-cp/concert/structure';
import type { Random } from '@tutti-cp/solver';
import { costOfSolution } from '../evaluation/working-solution.js';
import { Specialist, blindSetting } from '../specialists/specialist.js';
import type { Remainder, Sink } from './remainder.js';

/** The most moves of the remainder's own variables for each step. */
const OTHER_MOVES = 20;

/** A specialist that, with its remainder, gives every variable a value and judges every constraint. */
export abstract class WholeSpecialist extends Specialist implements Sink {
  protected readonly remainder: Remainder | undefined;
  /** Of all variables in the best solution; before there is one, in the hint. */
  protected readonly values: Float64Array;
  /** The best solution by the weighed objectives. */
  protected score: number = Infinity;
  /** True while the best solution is another's, which the search has not gone on from yet. */
  protected isAdopted: boolean = false;
  private readonly form: LinearForm;

  constructor(
    model: Model,
    form: LinearForm,
    remainder: Remainder | undefined,
    hint: ArrayLike<number>,
    random: Random,
  ) {
    const hasSideConstraints = remainder !== undefined;
    super(
      { ...blindSetting(model), isSelfSufficient: true, seesAll: true, hasSideConstraints },
      0,
      random,
    );
    [this.form, this.remainder] = [form, remainder];
    this.values = new Float64Array(model.variables.length).fill(NaN);
    this.values.set(hint);
  }

  override run(work: number): number {
    const { records, values } = this;
    const done = super.run(work);
    const { sense, expression = 0 } = this.setting.model.objectives.at(0) ?? {};
    if (this.records > records)
      this.bestCost = (sense === 'maximize' ? -1 : 1) * evaluateAt(values)(expression) + 0;
    return done;
  }

  override adopt(solution: Solution): void {
    this.values.set(solution.toArray());
    this.bestCost = costOfSolution(solution);
    this.score = this.form.constant;
    for (const [term, factor] of this.form.terms) this.score += factor * solution.value(term);
    this.isAdopted = true;
  }

  override assignment(): [IntVar, number][] {
    return this.setting.model.variables.map((each: IntVar): [IntVar, number] => [
      each,
      this.values[each.index],
    ]);
  }

  override solution(): Solution {
    return new Solution(this.setting.model, Int32Array.from(this.values));
  }

  put(index: number, value: number): void {
    this.values[index] = value;
  }

  protected resumeFromBest(): void {}

  /** Writes the state down, if it is the best so far. */
  protected abstract note(): void;

  /** For a state that is feasible. If it returns true, the caller is to `put` its own variables. */
  protected record(score: number): boolean {
    if (score >= this.score || this.isAdopted) return false;
    this.remainder?.readOwn(this.values);
    this.score = score;
    this.records++;
    return true;
  }

  /** After a commit. */
  protected moveOthers(temperature: number): void {
    const { remainder } = this;
    const moves = remainder?.walk.mix.arms.length
      ? Math.min(OTHER_MOVES, 2 * remainder.compiled.decisions.length)
      : 0;
    for (let left = moves; left > 0; left--)
      if (remainder?.walk.step(temperature) !== undefined) this.note();
  }
}
