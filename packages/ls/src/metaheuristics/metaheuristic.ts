import { type SolverContext, SolverError } from '@tutti-cp/solver';
import type { SolutionDelta } from '../evaluation/delta.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';

/** Refuses deltas before any propagation. */
export interface DeltaCheck {
  ok(solver: SolverContext, delta: SolutionDelta): boolean;
  /** A delta that raises the cost by more would be refused, so a scan need not make it. */
  worseningLimit?(): number;
}

const PROTOCOL = ['start', 'isFeasible', 'test', 'notify', 'complete', 'reset'] as const;

/**
 * A filter on the moves of a local search. For one move it gets `start`; `isFeasible` for each delta;
 * `test` for those that have been instantiated; and `notify` for the one that is taken, or else
 * `complete`. This class lets everything pass.
 */
export class MetaHeuristic {
  private label: string = '';
  private attachment: unknown = undefined;
  private isEnded: boolean = false;

  /** A move from the solution is sought. It may add constraints. False if it cannot start here. */
  start(_solver: SolverContext, _solution: WorkingSolution): boolean {
    return true;
  }

  /** False to drop the delta before it is propagated. */
  isFeasible(_solver: SolverContext, _delta: SolutionDelta): boolean {
    return true;
  }

  /** After `start`: the most by which a move that passes `isFeasible` can raise the cost. */
  worseningLimit(): number {
    return Infinity;
  }

  /** The decision variables are fixed to a neighbour. False to reject it. */
  test(_solver: SolverContext, _delta?: SolutionDelta): boolean {
    return true;
  }

  /** The variables are fixed to the neighbour that is taken, and the old solution is still stored. */
  notify(_solver: SolverContext, _delta?: SolutionDelta): void {}

  /** No move could be taken. True to end the search. */
  complete(): boolean {
    return true;
  }

  /** Returns to the state in which it was made. */
  reset(): void {}

  /** `isFeasible`, as the scanning goals take it. */
  getDeltaCheck(): DeltaCheck {
    this.requireAlive();
    return {
      ok: (solver: SolverContext, delta: SolutionDelta): boolean => this.isFeasible(solver, delta),
      worseningLimit: (): number => this.worseningLimit(),
    };
  }

  /** Both must accept, both are told of everything, and either can end the search. */
  plus(other: MetaHeuristic): MetaHeuristic {
    if (!(other instanceof MetaHeuristic)) throw new SolverError('plus: expected a metaheuristic');
    this.requireAlive();
    other.requireAlive();
    return new Both(this, other);
  }

  /** Makes later use an error; unless `deep` is false, that of its parts too. */
  end(_deep: boolean = true): void {
    this.isEnded = true;
    this.attachment = undefined;
    // These shadow the methods of a subclass too, and cost a live metaheuristic nothing.
    for (const method of PROTOCOL) this[method] = (): never => this.refuse();
  }

  /** The name, or the empty string. */
  getName(): string {
    this.requireAlive();
    return this.label;
  }

  setName(name: string): this {
    this.requireAlive();
    if (typeof name !== 'string') throw new SolverError(`setName: ${String(name)} is not a string`);
    this.label = name;
    return this;
  }

  getObject(): unknown {
    this.requireAlive();
    return this.attachment;
  }

  setObject(object: unknown): this {
    this.requireAlive();
    this.attachment = object;
    return this;
  }

  private requireAlive(): void {
    if (this.isEnded) this.refuse();
  }

  private refuse(): never {
    throw new SolverError(`the metaheuristic${this.label && ` "${this.label}"`} has been ended`);
  }
}

class Both extends MetaHeuristic {
  private readonly first: MetaHeuristic;
  private readonly second: MetaHeuristic;

  constructor(first: MetaHeuristic, second: MetaHeuristic) {
    super();
    this.first = first;
    this.second = second;
  }

  override start(solver: SolverContext, solution: WorkingSolution): boolean {
    const starts = this.first.start(solver, solution);
    return this.second.start(solver, solution) && starts;
  }

  override isFeasible(solver: SolverContext, delta: SolutionDelta): boolean {
    return this.first.isFeasible(solver, delta) && this.second.isFeasible(solver, delta);
  }

  override worseningLimit(): number {
    return Math.min(this.first.worseningLimit(), this.second.worseningLimit());
  }

  override test(solver: SolverContext, delta?: SolutionDelta): boolean {
    return this.first.test(solver, delta) && this.second.test(solver, delta);
  }

  override notify(solver: SolverContext, delta?: SolutionDelta): void {
    this.first.notify(solver, delta);
    this.second.notify(solver, delta);
  }

  override complete(): boolean {
    const ends = this.first.complete();
    return this.second.complete() || ends;
  }

  override reset(): void {
    this.first.reset();
    this.second.reset();
  }

  override end(deep: boolean = true): void {
    super.end();
    if (deep) for (const part of [this.first, this.second]) part.end();
  }
}
