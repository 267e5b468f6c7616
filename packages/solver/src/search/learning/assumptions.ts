import type { Engine } from '../../engine/engine.js';
import type { Literal } from '../../engine/literal.js';
import {
  type Condition,
  conditionsIn,
  describeCondition,
  literalOf,
} from '../../branching/condition.js';
import type { Path } from './path.js';

/** The first levels of the search: the user's assumptions, then the way to the current subproblem. */
export class Assumptions {
  /** After a refutation, the positions of the user's assumptions that it took. */
  core: readonly number[];
  private readonly engine: Engine;
  private readonly path: Path;
  private readonly givenCount: number;
  private readonly literals: Literal[];
  /** The conditions that the rest of `literals` stand for. */
  way: number[] = [];

  constructor(engine: Engine, path: Path, given: readonly Literal[]) {
    this.engine = engine;
    this.path = path;
    this.givenCount = given.length;
    this.literals = [...given];
    this.core = [...given.keys()];
  }

  /** The level of the last one. */
  get level(): number {
    return this.engine.rootLevel + this.literals.length;
  }

  /** Opens the level of the next one, or returns false if that has become false. */
  assumeNext(): boolean {
    const { literals, store, analysis, rootLevel, unexplained } = this.engine;
    const position = store.depth;
    const literal = this.literals[position];
    const variable = literals.variable(literal);
    const bound = literals.bound(literal);
    if (!store.isFalse(literal)) {
      this.path.assume(variable, bound);
      return true;
    }
    if (unexplained === 0 && this.way.length === 0) {
      const others = analysis
        .levelsBehind(variable ^ 1, 1 - bound)
        .map((level: number): number => level - rootLevel - 1);
      this.core = [...others.reverse(), position];
    }
    return false;
  }

  /** At the root, replaces the subproblem. */
  moveTo(way: readonly number[]): void {
    this.way = [...way];
    this.literals.length = this.givenCount;
    for (const condition of conditionsIn(way))
      this.literals.push(literalOf(this.engine, condition));
  }

  /**
   * Narrows the subproblem to the decisions up to `level`, and returns the way to the other side of the
   * last. Does nothing if one of them is on a variable that other engines may lack.
   */
  narrowTo(level: number, sharedCount: number): number[] | undefined {
    const { engine } = this;
    const conditions: Condition[] = [];
    const literals: Literal[] = [];
    for (let each = this.level + 1; each <= level; each++) {
      conditions.push(
        describeCondition(engine, engine.decisionVariable(each), engine.decisionBound(each)),
      );
      literals.push(
        engine.store.atLeast(engine.decisionVariable(each), engine.decisionBound(each)),
      );
    }
    if (conditions.some(([subject]: Condition): boolean => subject < 0 || subject >= sharedCount))
      return undefined;
    const other = describeCondition(
      engine,
      engine.decisionVariable(level) ^ 1,
      1 - engine.decisionBound(level),
    );
    this.way = this.way.concat(conditions.flat());
    for (const literal of literals) this.literals.push(literal);
    this.path.close(level);
    return [...this.way.slice(0, -other.length), ...other];
  }
}
