import type { Reason } from '../../engine/reason.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import { type Variable, negated } from '../../engine/literal.js';
import { isAuxiliary } from '../program/columns.js';
import { Combination, scaleFor } from '../program/combination.js';
import type { Program } from '../program/program.js';

/** `coefficient * variable`, with a positive coefficient, and the minimum that the variable had. */
interface Term {
  readonly variable: Variable;
  readonly coefficient: number;
  readonly min: number;
  /** What the term's minimum is above its least in any branch. */
  readonly gain: number;
}

/** One use of a certificate: what it had to spare, and the terms that had risen. */
interface Proof {
  readonly slack: number;
  readonly risen: Term[];
  isSorted: boolean;
}

/** A term that a proof has capped; with none, its failure. */
type Inference = readonly [proof: Proof, capped: Term | undefined];

/**
 * One exact inequality that sums up a solve: the rows times their multipliers, plus the objective.
 * Propagating it like any linear constraint gives the objective's bound, fixing by reduced costs, and
 * failure where the node is infeasible or too dear. Its reasons spend what they have to spare on
 * leaving out the smallest terms (Achterberg, Discrete Optimization 4, 2007).
 */
export class Certificate {
  /** The variables that the last `propagate` has narrowed. */
  narrowed: number = 0;
  program: Program;
  private readonly inequality: Combination;
  /** The hint of an inference is its place here. */
  private readonly inferences: Inference[] = [];
  private readonly inferenceCount: ReversibleInt;

  constructor(store: Store, program: Program) {
    this.program = program;
    this.inequality = new Combination(program.columns.count);
    this.inferenceCount = store.reversibleInt(0);
  }

  /** About the steps of `derive` and `propagate`, once the first has run. */
  get steps(): number {
    return this.inequality.steps + 8 * this.inequality.length;
  }

  /** Adds up the rows by `program.multipliers`, which may be any numbers; for a ray, without the objective. */
  derive(isRay: boolean): void {
    const { multipliers, active } = this.program;
    const budget = isRay ? undefined : this.program.budget;
    const scale = scaleFor(multipliers, active, budget?.magnitude ?? 0);
    this.inequality.clear();
    if (!(scale >= (budget === undefined ? Number.MIN_VALUE : 1))) return;
    if (budget !== undefined) this.inequality.add(budget, scale);
    for (let i = 0; i < multipliers.count; i++) {
      const row = multipliers.indices[i];
      this.inequality.add(active[row], Math.round(scale * multipliers.values[row]));
    }
  }

  propagate(store: Store): boolean {
    const { inequality, inferences } = this;
    const { variables } = this.program.columns;
    const slack = this.slack(store);
    let proof: Proof | undefined;
    this.narrowed = 0;
    inferences.length = this.inferenceCount.getValue();
    if (slack < 0) return store.fail(this.record(this.proofOf(store, slack), undefined));
    for (let i = 0; i < inequality.length; i++) {
      const variable = variables[inequality.columnAt(i)];
      if (isAuxiliary(variable)) continue;
      const range = store.max(variable) - store.min(variable);
      if (Math.abs(inequality.coefficientAt(i)) * range <= slack) continue;
      this.narrowed++;
      const term = this.termAt(store, i);
      const hint = this.record((proof ??= this.proofOf(store, slack)), term);
      const max = term.min + Math.floor(slack / term.coefficient);
      if (!store.setMax(term.variable, max, hint)) return false;
    }
    return true;
  }

  explain(reason: Reason, hint: number, bound: number): void {
    const [proof, capped] = this.inferences[hint];
    let spare = -1 - proof.slack;
    if (capped !== undefined) spare += capped.coefficient * (1 - bound - capped.min);
    if (!proof.isSorted) proof.risen.sort((a: Term, b: Term): number => a.gain - b.gain);
    proof.isSorted = true;
    for (const { variable, coefficient, min } of proof.risen) {
      const rise = min - reason.rootMin(variable);
      if (rise <= 0 || variable === capped?.variable) continue;
      const given = spare < coefficient ? 0 : Math.min(rise, Math.floor(spare / coefficient));
      spare -= given * coefficient;
      if (given < rise) reason.atLeast(variable, min - given);
    }
  }

  /** The bound less the least sum. */
  private slack(store: Store): number {
    const { inequality } = this;
    const { variables } = this.program.columns;
    let slack = inequality.bound;
    for (let i = 0; i < inequality.length; i++) {
      const coefficient = inequality.coefficientAt(i);
      const variable = variables[inequality.columnAt(i)];
      if (isAuxiliary(variable)) slack -= Math.min(0, coefficient);
      else slack -= coefficient * (coefficient > 0 ? store.min(variable) : store.max(variable));
    }
    return slack;
  }

  private termAt(store: Store, index: number): Term {
    const { columns } = this.program;
    const column = this.inequality.columnAt(index);
    const signed = this.inequality.coefficientAt(index);
    const variable = signed > 0 ? columns.variables[column] : negated(columns.variables[column]);
    const coefficient = Math.abs(signed);
    const min = store.min(variable);
    const least = signed > 0 ? columns.min[column] : -columns.max[column];
    return { variable, coefficient, min, gain: coefficient * (min - least) };
  }

  private proofOf(store: Store, slack: number): Proof {
    const { inequality } = this;
    const { variables, min, max } = this.program.columns;
    const risen: Term[] = [];
    for (let i = 0; i < inequality.length; i++) {
      const column = inequality.columnAt(i);
      const coefficient = inequality.coefficientAt(i);
      const variable = variables[column];
      if (coefficient === 0 || isAuxiliary(variable)) continue;
      const hasRisen =
        coefficient > 0 ? store.min(variable) > min[column] : store.max(variable) < max[column];
      if (hasRisen) risen.push(this.termAt(store, i));
    }
    return { slack, risen, isSorted: false };
  }

  private record(proof: Proof, capped: Term | undefined): number {
    this.inferenceCount.setValue(this.inferences.push([proof, capped]));
    return this.inferences.length - 1;
  }
}
