import type { Reason } from '../engine/reason.js';
import type { Store } from '../engine/store.js';
import { Sum } from '../primitives/sum.js';
import type { Variable } from '../engine/literal.js';
import type { Work } from '../engine/clock.js';
import { Relaxation } from './inference/relaxation.js';
import { positive } from './program/columns.js';
import { type Formulation, Program } from './program/program.js';
import type { Row } from './program/row.js';
import { withObjective } from './program/objective.js';
import { type Form, RowWriter } from './program/row-writer.js';

/** Cuts that have left the simplex wait to be needed again, until there are this many. */
const MAX_WAITING_CUTS = 200;

/** `Σ coefficient * term`, in whole numbers. */
export interface Line {
  readonly terms: readonly number[];
  readonly coefficients: readonly number[];
}

/**
 * A linear program that one propagator keeps for itself. First come its terms and rows, then `close`,
 * and then solves and cuts. It outlives searches, and starts afresh when what it took for facts is undone.
 */
export class EmbeddedProgram {
  /** Those of the terms, in the last optimal solve. */
  values: Float64Array = new Float64Array(0);
  private readonly store: Store;
  private readonly writer: RowWriter;
  /** Each term is its offset plus its scale times its column. */
  private readonly columns: number[] = [];
  private readonly scales: number[] = [];
  private readonly offsets: number[] = [];
  private relaxation: Relaxation | undefined = undefined;
  private newProgram: (() => Program) | undefined = undefined;
  private isStale: boolean = false;

  constructor(store: Store) {
    this.store = store;
    this.writer = new RowWriter(store);
  }

  get isOptimal(): boolean {
    return this.relaxation?.ending === 'optimal';
  }

  /** The sum has one variable at most. Terms are numbered from 0. */
  addTerm(sum: Sum): void {
    for (const variable of sum.variables) this.writer.columns.of(this.store, positive(variable));
    const [{ columns, coefficients }, offset] = this.writer.read(sum) as Form;
    this.columns.push(columns.at(0) ?? 0);
    this.scales.push(coefficients.at(0) ?? 0);
    this.offsets.push(offset);
  }

  /** After `close` it is a cut, which may be forgotten. */
  atMost(line: Line, limit: Sum): void {
    this.writer.atMost(this.sumOf(line).addSum(-1, limit), 0);
  }

  equal(line: Line, value: number): void {
    this.writer.equal(this.sumOf(line), value);
  }

  /** Sets the objective, which is at most the limit. */
  close(objective: Line, limit: Sum): void {
    const { writer } = this;
    const first: Formulation = withObjective(writer, writer.read(this.sumOf(objective)), limit);
    const restoreBounds = writer.columns.save();
    writer.isSealed = true;
    this.newProgram = (): Program => {
      restoreBounds();
      const rows = first.rows.map((row: Row): Row => row.copy());
      return new Program({ ...first, rows, budget: first.budget?.copy() });
    };
    this.relaxation = new Relaxation(this.store, this.newProgram(), limit);
    this.values = new Float64Array(this.offsets);
  }

  /** Solves with about so much work, and infers what it can. Returns false if the node has failed. */
  *solve(store: Store, work: number): Work<boolean> {
    const relaxation = this.relaxation as Relaxation;
    const cuts = this.writer.rows.splice(0);
    if (this.isStale) relaxation.restart((this.newProgram as () => Program)());
    else relaxation.program.addCuts(cuts, MAX_WAITING_CUTS);
    this.isStale = false;
    if (store.depth === 0) store.onBacktrack(this.expire);
    if (!(yield* relaxation.solve(store, work))) return false;
    this.readValues(relaxation.program.values);
    yield this.values.length >> 5;
    return true;
  }

  explain(reason: Reason, hint: number, variable: Variable, bound: number): void {
    this.relaxation?.explain(reason, hint, variable, bound);
  }

  private readValues(solution: Float64Array): void {
    const { values, columns, scales, offsets } = this;
    for (let term = 0; term < values.length; term++)
      if (scales[term] !== 0) values[term] = offsets[term] + scales[term] * solution[columns[term]];
  }

  private sumOf({ terms, coefficients }: Line): Sum {
    const { variables, min, max } = this.writer.columns;
    const sum = new Sum();
    for (let i = 0; i < terms.length; i++) {
      const column = this.columns[terms[i]];
      const factor = coefficients[i] * this.scales[terms[i]];
      sum.addConstant(coefficients[i] * this.offsets[terms[i]]);
      if (factor === 0) continue;
      if (min[column] === max[column]) sum.addConstant(factor * min[column]);
      else sum.add(factor, variables[column]);
    }
    return sum;
  }

  private readonly expire = (): void => {
    this.isStale = true;
  };
}
