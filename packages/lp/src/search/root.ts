import type { Brancher, Decision, MethodContext, Store, Work } from '@tutti-cp/solver';
import type { Relaxation } from '@tutti-cp/solver/linear';
import type { Cutter } from '../cuts/cutter.js';

const MAX_ROUNDS = 100;
/** Cutting ends when so many rounds together have added less than this part to what cuts have gained. */
const PATIENCE = 6;
const LEAST_PROGRESS = 0.03;
/** Cutting begins again when only this part of the columns is left. */
const WORTH_REOPENING = 0.7;
/** After so many losses of the basis, the numbers of the model are taken to be beyond the simplex. */
const MAX_MISHAPS = 3;

/** Solves the relaxation at the root and tightens it with rounds of cuts, over as many turns as it takes. */
export class Root {
  /** The latest solution. */
  values: Float64Array | undefined = undefined;
  /** The objective of its last solve, which perturbation may have put above the bound that it proved. */
  bound: number = -Infinity;
  private readonly context: MethodContext;
  private readonly relaxation: Relaxation;
  private readonly cutter: Cutter;
  /** The objective before each round. */
  private readonly objectives: number[] = [];
  /** The number of columns when the cuts last stopped paying. */
  private doneWith: number = Infinity;
  private mishaps: number = 0;

  constructor(context: MethodContext, relaxation: Relaxation, cutter: Cutter) {
    this.context = context;
    this.relaxation = relaxation;
    this.cutter = cutter;
  }

  get isHopeless(): boolean {
    return this.mishaps >= MAX_MISHAPS;
  }

  /** Whether its first rounds of cuts are still going on. */
  get isNew(): boolean {
    return this.doneWith === Infinity;
  }

  get isDue(): boolean {
    return this.relaxation.program.live.length < WORTH_REOPENING * this.doneWith;
  }

  /** Decides nothing, and abandons its episode at the deadline, at its first solution, or when it is done. */
  brancher(deadline: number): Brancher {
    const isSolved = this.values !== undefined;
    const decide = (store: Store, decision: Decision): boolean => {
      const left = deadline - this.context.work();
      if (!isSolved && this.values !== undefined) return decision.abandon();
      if (!this.isDue || this.isHopeless || left <= 0) return decision.abandon();
      return this.relaxation.request(decision, this.advance(store, left));
    };
    return { decide };
  }

  private *advance(store: Store, limit: number): Work<boolean> {
    const { relaxation, objectives } = this;
    const { program } = relaxation;
    if (!(yield* relaxation.solve(store, limit))) return false;
    this.bound = relaxation.objective;
    if (relaxation.ending === 'unfinished') return true;
    if (relaxation.ending !== 'optimal') {
      this.mishaps++;
      program.reset();
      return true;
    }
    const isFirst = this.values === undefined;
    this.values = program.values.slice();
    // Cuts are cheaper and sparser once the columns that have just been fixed are gone.
    const hasShrunk =
      relaxation.certificate.narrowed > 1 + (1 - WORTH_REOPENING) * program.live.length;
    if (isFirst || hasShrunk) return true;
    objectives.push(relaxation.objective);
    const earlier = objectives.at(-1 - PATIENCE) ?? -Infinity;
    const gain = relaxation.objective - objectives[0];
    const hasStalled = relaxation.objective - earlier <= LEAST_PROGRESS * (gain + 1);
    if (!hasStalled && objectives.length <= MAX_ROUNDS && (yield* this.cutter.cut()) > 0)
      return true;
    this.doneWith = program.live.length;
    objectives.length = 0;
    program.settleCuts();
    return true;
  }
}
