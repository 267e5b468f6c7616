import type { Decision } from '../../branching/brancher.js';
import type { Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import type { Sum } from '../../primitives/sum.js';
import type { Variable } from '../../engine/literal.js';
import type { Work } from '../../engine/clock.js';
import type { Program } from '../program/program.js';
import { type DualSimplex, type Ending, STEPS_PER_WORK } from '../simplex/dual-simplex.js';
import { Certificate } from './certificate.js';

/** A solve is cut off only this far above the limit, since its objective is a perturbed one. */
const CUTOFF_MARGIN = 0.02;
/** How far a value may be from a whole number, or beyond a bound, and still count as at it. */
export const NEARLY = 1e-5;

/**
 * The propagator that solves a program under the engine's bounds. It subscribes to nothing: a brancher
 * consults it where it wants to, so it costs nothing in the turns of other methods.
 */
export class Relaxation implements Propagator {
  program: Program;
  readonly certificate: Certificate;
  /** How the last solve has ended, and about the bound that it reached. */
  ending: Ending = 'unfinished';
  objective: number = -Infinity;
  /** The solves so far, and those of them that failed their node. */
  solves: number = 0;
  refutations: number = 0;
  private readonly cost: Sum | undefined;
  /** The number of the last solve on the way to the current node. */
  private readonly lastOnPath: ReversibleInt;
  private job: Work<boolean> | undefined = undefined;

  /** `cost` is the engine's value for the objective. */
  constructor(store: Store, program: Program, cost: Sum | undefined) {
    this.program = program;
    this.certificate = new Certificate(store, program);
    this.cost = program.budget && cost;
    this.lastOnPath = store.reversibleInt(-1);
  }

  /** Whether the last solve was at this node or above it. */
  get isOnPath(): boolean {
    return this.lastOnPath.getValue() === this.solves;
  }

  /** Goes on with another program over the same columns, and can still explain what the last has inferred. */
  restart(program: Program): void {
    this.program = this.certificate.program = program;
  }

  /** Has the job done as this propagator's next run, before the brancher is asked again. */
  request(decision: Decision, job: Work<boolean>): true {
    this.job = job;
    return decision.consult(this);
  }

  post(_store: Store): void {}

  propagate(store: Store): boolean {
    const { job } = this;
    this.job = undefined;
    return job === undefined || store.inSteps(job);
  }

  explain(reason: Reason, hint: number, _variable: Variable, bound: number): void {
    this.certificate.explain(reason, hint, bound);
  }

  /** The objective above which a node is of no use. */
  cutoff(store: Store): number {
    return (this.cost?.max(store) ?? Infinity) + CUTOFF_MARGIN;
  }

  /** Whether the column's value lies within the bounds that it has now. */
  admits(store: Store, column: number): boolean {
    const variable = this.program.columns.variables[column];
    const value = this.program.values[column];
    return value > store.min(variable) - NEARLY && value < store.max(variable) + NEARLY;
  }

  /** Solves with about so much work, and infers what it can from however far it got. */
  *solve(store: Store, limit: number): Work<boolean> {
    const { program, certificate } = this;
    this.solves++;
    yield this.readBounds(store);
    for (let cutoff = this.cutoff(store); ; cutoff = Infinity) {
      const ending = (this.ending = yield* program.solve(cutoff, limit));
      if (ending === 'stuck') {
        program.reset();
        break;
      }
      const simplex = program.simplex as DualSimplex;
      this.objective = program.offset + simplex.objective;
      if (ending !== 'infeasible' && program.budget === undefined) break;
      if (ending === 'infeasible') simplex.ray(program.multipliers);
      else simplex.multipliers(program.multipliers);
      certificate.derive(ending === 'infeasible');
      yield simplex.collectWork() + Math.ceil(certificate.steps / STEPS_PER_WORK);
      if (!certificate.propagate(store)) {
        this.refutations++;
        return false;
      }
      // Rounding may have kept the exact bound below the cutoff, and then the solve goes on.
      if (ending !== 'cutOff') break;
    }
    this.lastOnPath.setValue(this.solves);
    return true;
  }

  /** Whether the store's bounds hold for as long as this propagator lives. */
  protected isAtRoot(store: Store): boolean {
    return store.depth === 0;
  }

  /** Returns the work done. */
  private readBounds(store: Store): number {
    const { program } = this;
    const { live, lower, upper } = program;
    const { variables, follows } = program.columns;
    for (let place = 0; place < live.length; place++) {
      const column = live[place];
      if (!follows[column]) continue;
      const min = store.min(variables[column]);
      const max = store.max(variables[column]);
      if (min !== lower[column] || max !== upper[column]) program.setBounds(column, min, max);
    }
    if (this.isAtRoot(store)) program.settleBounds();
    return Math.ceil((4 * live.length) / STEPS_PER_WORK);
  }
}
