import { Model, type Operand, Solution } from '@tutti-cp/concert';
import { foreignAmong } from '@tutti-cp/concert/structure';
import { SolverError } from '@tutti-cp/solver';
import { refusal, requireOptions } from '@tutti-cp/solver/orchestration';
import { requireFunction } from '../arguments.js';
import { Handle } from '../chain/handle.js';
import { PoolProc } from '../chain/pool-proc.js';
import { type Comparator, byObjective } from '../ranking/comparators.js';
import { bestOf } from '../ranking/draws.js';

/** The options of a `SolutionPool`. */
export interface PoolOptions {
  /** Refuses a solution that agrees with a member on all variables, or on the given expressions. */
  readonly unique?: boolean | readonly Operand[];
  /** What `best`, `worst` and `sort` go by. The default is the model's objectives. */
  readonly comparator?: Comparator;
}

/** Is told of each change, after it is made. */
export interface PoolListener {
  onAdd?(solution: Solution, pool: SolutionPool): void;
  onRemove?(solution: Solution, pool: SolutionPool): void;
}

/** A list of solutions, each of which satisfied the model when it was added. */
export class SolutionPool extends Handle implements Iterable<Solution> {
  readonly model: Model;
  readonly comparator: Comparator;
  private readonly unique: boolean | readonly Operand[];
  private members: Solution[] = [];
  private readonly keys: Set<string> = new Set();
  private readonly listeners: Set<PoolListener> = new Set();

  constructor(model: Model, options: PoolOptions = {}) {
    super();
    requireOptions('SolutionPool', options, ['unique', 'comparator']);
    const { unique = false, comparator = byObjective } = options;
    if (!(model instanceof Model)) throw refusal('SolutionPool: model', 'a Model', model);
    if (typeof unique !== 'boolean' && !Array.isArray(unique)) {
      throw refusal('SolutionPool: unique', 'a Boolean or an array of expressions', unique);
    }
    const foreign = typeof unique === 'boolean' ? undefined : foreignAmong(unique, model);
    if (foreign !== undefined)
      throw new SolverError(`SolutionPool: "${foreign}" belongs to another model`);
    this.model = model;
    this.unique = typeof unique === 'boolean' ? unique : [...unique];
    this.comparator = requireFunction('SolutionPool: comparator', comparator);
  }

  get size(): number {
    return this.live().members.length;
  }

  getDisplayName(): string {
    this.live();
    return 'pool';
  }

  /** Returns false if uniqueness refuses it. */
  add(solution: Solution): boolean {
    return this.insert(this.live().feasible(solution));
  }

  /** Removes this very solution, once. Returns false if it is no member. */
  remove(solution: Solution): boolean {
    const position = this.live().members.indexOf(solution);
    if (position < 0) return false;
    this.members.splice(position, 1);
    if (this.unique !== false) this.keys.delete(this.keyOf(solution));
    for (const listener of [...this.listeners]) listener.onRemove?.(solution, this);
    return true;
  }

  /** Makes these the members. If one is refused with an error, nothing changes. */
  setContents(solutions: Iterable<Solution>): this {
    const arriving = [...solutions].map((each: Solution): Solution => this.feasible(each));
    for (const member of this.toArray()) this.remove(member);
    for (const solution of arriving) this.insert(solution);
    return this;
  }

  clear(): this {
    return this.setContents([]);
  }

  has(solution: Solution): boolean {
    return this.live().members.includes(solution);
  }

  at(position: number): Solution | undefined {
    return this.live().members.at(position);
  }

  best(comparator: Comparator = this.comparator): Solution | undefined {
    return this.at(bestOf(this.members, comparator));
  }

  worst(comparator: Comparator = this.comparator): Solution | undefined {
    return this.best((a: Solution, b: Solution): number => comparator(b, a));
  }

  /** Puts the best first. Ties keep their order. */
  sort(comparator: Comparator = this.comparator): this {
    this.live().members.sort(comparator);
    return this;
  }

  toArray(): Solution[] {
    return [...this.live().members];
  }

  /** Goes over the members as they are now, so the pool may change meanwhile. */
  [Symbol.iterator](): Iterator<Solution> {
    return this.toArray().values();
  }

  addListener(listener: PoolListener): this {
    if (typeof (listener?.onAdd ?? listener?.onRemove) !== 'function') {
      throw refusal('addListener: listener', 'an object with "onAdd" or "onRemove"', listener);
    }
    this.live().listeners.add(listener);
    return this;
  }

  removeListener(listener: PoolListener): this {
    this.live().listeners.delete(listener);
    return this;
  }

  /** Starts a chain with this pool. */
  pipe(next: PoolProc | SolutionPool): PoolProc {
    return new PoolProc(this.live()).pipe(next);
  }

  override end(): void {
    super.end();
    this.members = [];
    this.keys.clear();
    this.listeners.clear();
  }

  /** @internal Those of the solutions that `add` would take, one after another. */
  admissible(solutions: readonly Solution[]): Solution[] {
    const checked = solutions.map((each: Solution): Solution => this.feasible(each));
    if (this.unique === false) return checked;
    const keys = new Set(this.keys);
    return checked.filter((each: Solution): boolean => keys.size < keys.add(this.keyOf(each)).size);
  }

  private insert(solution: Solution): boolean {
    const { keys } = this;
    if (this.unique !== false && keys.size === keys.add(this.keyOf(solution)).size) return false;
    this.members.push(solution);
    for (const listener of [...this.listeners]) listener.onAdd?.(solution, this);
    return true;
  }

  private feasible(solution: Solution): Solution {
    if (!(solution instanceof Solution) || solution.model !== this.model) {
      throw new SolverError(`"${this}" takes only solutions of its own model`);
    }
    const broken = solution.violations().at(0);
    if (broken === undefined) return solution;
    throw new SolverError(`"${this}" cannot take a solution that breaks "${broken}"`);
  }

  private keyOf(solution: Solution): string {
    const { unique } = this;
    return (typeof unique === 'boolean' ? solution.toArray() : solution.values(unique)).join();
  }
}
