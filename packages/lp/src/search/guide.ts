import type {
  Brancher,
  Decision,
  MethodContext,
  ReversibleInt,
  Store,
  Work,
} from '@tutti-cp/solver';
import { NEARLY, type Relaxation } from '@tutti-cp/solver/linear';
import { fractionOf } from '../cuts/round.js';
import type { Branch, Rule } from './rules.js';

/** A branch that has been taken, at a column's value and the objective of its node. */
interface Step extends Branch {
  readonly value: number;
  readonly objective: number;
  readonly depth: number;
}

/**
 * The brancher of one episode that is led by the relaxation. It solves at each node, branches on a
 * fractional column, and follows a solution that is whole. It abandons the episode at a deadline.
 */
export class Guide implements Brancher {
  private readonly context: MethodContext;
  private readonly relaxation: Relaxation;
  private readonly rule: Rule;
  private readonly deadline: number;
  /** The number of the solve that the next two were worked out for. */
  private plannedFor: number = -1;
  private branch: Branch | undefined = undefined;
  /** The columns of a whole solution, those above their minimum first, and how many have their values. */
  private targets: number[] = [];
  private readonly reached: ReversibleInt;
  private step: Step | undefined = undefined;

  /** `length` is the work that the episode may take. */
  constructor(context: MethodContext, relaxation: Relaxation, rule: Rule, length: number) {
    this.context = context;
    this.relaxation = relaxation;
    this.rule = rule;
    this.deadline = context.work() + length;
    this.reached = context.extraction.store.reversibleInt(0);
  }

  get isLate(): boolean {
    return this.context.work() >= this.deadline;
  }

  decide(store: Store, decision: Decision): boolean {
    const { relaxation } = this;
    const isSolved = relaxation.isOnPath && this.plannedFor === relaxation.solves;
    if (isSolved && relaxation.ending !== 'optimal') return decision.abandon();
    if (isSolved && this.branch === undefined) return this.follow(store, decision);
    if (isSolved && this.branch !== undefined && this.isOpen(store, this.branch.column)) {
      return this.take(store, decision, this.branch);
    }
    return this.solve(store, decision);
  }

  private solve(store: Store, decision: Decision): boolean {
    if (this.isLate) return decision.abandon();
    return this.relaxation.request(decision, this.plan(store));
  }

  private *plan(store: Store): Work<boolean> {
    const { relaxation, context, step } = this;
    const isChild = relaxation.isOnPath && step?.depth === store.depth;
    const before = context.work();
    this.step = undefined;
    const isFeasible = yield* relaxation.solve(store, this.deadline - before);
    if (isChild) {
      const objective = isFeasible ? relaxation.objective : relaxation.cutoff(store);
      this.rule.observe?.(step, step.value, objective - step.objective, context.work() - before);
    }
    if (!isFeasible) return false;
    if (relaxation.ending === 'optimal') yield* this.read(store);
    this.plannedFor = relaxation.solves;
    return true;
  }

  private *read(store: Store): Work {
    const { live, values, lower, columns } = this.relaxation.program;
    const fractional: number[] = [];
    for (let place = 0; place < live.length; place++) {
      const column = live[place];
      if (fractionOf(values[column]) > NEARLY && columns.follows[column]) fractional.push(column);
    }
    yield live.length >> 4;
    this.branch = fractional.length > 0 ? yield* this.rule.choose(store, fractional) : undefined;
    if (this.branch !== undefined) return;
    const followed = [...live].filter((column: number): boolean => columns.follows[column]);
    const isRaised = (column: number): boolean => values[column] > lower[column] + NEARLY;
    this.targets = [
      ...followed.filter(isRaised),
      ...followed.filter((column: number): boolean => !isRaised(column)),
    ];
    this.reached.setValue(0);
    yield live.length >> 1;
  }

  /** Whether propagation has left both sides of the column's value. */
  private isOpen(store: Store, column: number): boolean {
    const { values, columns } = this.relaxation.program;
    const variable = columns.variables[column];
    return store.min(variable) < values[column] && values[column] < store.max(variable);
  }

  private take(store: Store, decision: Decision, { column, isUp }: Branch): true {
    const { program, objective } = this.relaxation;
    const variable = program.columns.variables[column];
    const value = program.values[column];
    this.step = { column, isUp, value, objective, depth: store.depth + 1 };
    return isUp
      ? decision.atLeast(variable, Math.ceil(value))
      : decision.atMost(variable, Math.floor(value));
  }

  /** Once all columns have their values, the engine decides what the relaxation knows nothing of. */
  private follow(store: Store, decision: Decision): boolean {
    const { relaxation, targets } = this;
    const { values, columns } = relaxation.program;
    for (let next = this.reached.getValue(); next < targets.length; next++) {
      const column = targets[next];
      const variable = columns.variables[column];
      if (!relaxation.admits(store, column)) return this.solve(store, decision);
      if (store.isFixed(variable)) continue;
      this.reached.setValue(next);
      return decision.towards(variable, Math.round(values[column]));
    }
    this.reached.setValue(targets.length);
    return this.isLate && decision.abandon();
  }
}
