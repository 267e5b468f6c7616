import { EmbeddedProgram } from '@tutti-cp/solver/linear';
import {
  type Decision,
  type Extraction,
  type Reason,
  type Store,
  Sum,
  type Variable,
  type View,
  type Work,
} from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';
import type { Tour } from '../circuit/circuit.js';
import { type Budget, viewOfLimit } from '../costs/budgets.js';
import type { Relaxation } from '../costs/cost-bound.js';
import { Links } from './links.js';
import { Separation } from './separation.js';

/** The rounds of cuts in a thorough run, and in any other. */
const ROUNDS_AT_ROOT = 200;
const ROUNDS_IN_BRANCH = 10;
/** The work of one run. */
const MAX_WORK = 2e6;
/** The small steps that a unit of work counts for. */
const STEPS_PER_WORK = 16;
/** Whether to visit a site at all is worth this much more to branch on than a link. */
const VISIT_WEIGHT = 10;
/** How much a column at 1 is still in doubt. */
const UNDISPUTED = 0.001;

/**
 * The linear relaxation of a tour, tightened by cuts. It serves where a 1-tree says little: when
 * nodes may be left out, and when capacities split the tour into routes.
 */
export class CuttingPlanes implements Relaxation {
  readonly literals: Int32Array;
  readonly limits: readonly View[];
  work: number = 0;
  private readonly links: Links;
  private readonly program: EmbeddedProgram;
  private readonly separation: Separation;

  private constructor({ fleet }: Tour, links: Links, program: EmbeddedProgram, limits: View[]) {
    this.links = links;
    this.literals = links.literals;
    this.limits = limits;
    this.program = program;
    this.separation = new Separation(links, fleet);
  }

  /** The first budget gives the costs, and the others a row each. */
  static *of(extraction: Extraction, tour: Tour, budgets: readonly Budget[]): Work<CuttingPlanes> {
    const isSymmetric = budgets.every(({ costs }: Budget): boolean => costs.isSymmetric);
    const links = yield* Links.of(extraction, tour, isSymmetric);
    const limits = budgets.map((each: Budget): View =>
      viewOfLimit(extraction, each, links.idlePrice(each.costs)),
    );
    const sums = limits.map(({ offset, scale, variable }: View): Sum =>
      new Sum(offset).add(scale, variable),
    );
    const program = new EmbeddedProgram(extraction.store);
    for (const literal of links.literals) {
      program.addTerm(extraction.addLiteral(new Sum(), 1, literal));
      yield 4;
    }
    for (let i = 1; i < budgets.length; i++)
      program.atMost(yield* links.price(budgets[i].costs), sums[i]);
    for (const [line, degree, isExact] of yield* links.degreeRows()) {
      if (isExact) program.equal(line, degree);
      else program.atMost(line, new Sum(degree));
      yield line.terms.length;
    }
    program.close(yield* links.price(budgets[0].costs), sums[0]);
    return new CuttingPlanes(tour, links, program, limits);
  }

  *tighten(store: Store, isThorough: boolean): Work<boolean> {
    const run = this.solveAndCut(store, isThorough ? ROUNDS_AT_ROOT : ROUNDS_IN_BRANCH);
    for (let step = run.next(); ; step = run.next()) {
      if (step.done === true) return step.value;
      this.work += STEPS_PER_WORK * step.value;
      yield step.value;
    }
  }

  explain(reason: Reason, hint: number, variable: Variable, bound: number): void {
    this.program.explain(reason, hint, variable, bound);
  }

  /** Branches on a column that is far from whole, and that conflicts know. */
  decide(store: Store, decision: Decision, plunges: boolean): boolean {
    const { literals } = this;
    const { from, to } = this.links;
    const { values } = this.program;
    let best = NONE;
    let bestScore = 0;
    for (let column = 0; column < literals.length; column++) {
      const value = Math.min(1, values[column]);
      if (value <= 0 || store.isTrue(literals[column]) || store.isFalse(literals[column])) continue;
      const doubt = Math.min(value, 1 - value) + UNDISPUTED * value;
      const stake = from[column] === to[column] ? VISIT_WEIGHT : 1;
      const score = plunges ? value : doubt * stake * (1 + decision.weight(literals[column]));
      if (score > bestScore) {
        best = column;
        bestScore = score;
      }
    }
    return best !== NONE && decision.isTrue(literals[best]);
  }

  private *solveAndCut(store: Store, rounds: number): Work<boolean> {
    const { program } = this;
    const end = this.work / STEPS_PER_WORK + MAX_WORK;
    for (let left = rounds; yield* program.solve(store, end - this.work / STEPS_PER_WORK); left--) {
      if (!program.isOptimal || left === 0) return true;
      const cuts = yield* this.separation.find(program.values);
      if (cuts.length === 0) return true;
      for (const [line, limit] of cuts) {
        program.atMost(line, new Sum(limit));
        yield line.terms.length >> 2;
      }
    }
    return false;
  }
}
