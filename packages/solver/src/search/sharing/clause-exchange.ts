import type { Engine } from '../../engine/engine.js';
import { type Literal, opposite } from '../../engine/literal.js';
import {
  type Condition,
  conditionsIn,
  describeCondition,
  literalOf,
} from '../../branching/condition.js';

/** A nogood is passed on if its glue and length are small (Audemard and Simon, SAT 2014). */
const LENGTH_PER_GLUE = 5;
/** Nogoods that wait in either direction; more are dropped. */
const MAX_WAITING = 10_000;

/** The short learnt clauses on their way to and from other searches, each as a list of conditions. */
export class ClauseExchange {
  outgoing: number[][] = [];
  private incoming: (readonly number[])[] = [];
  private readonly engine: Engine;
  private readonly sharedCount: number;
  private readonly maxGlue: number;

  constructor(engine: Engine, sharedCount: number, maxGlue: number) {
    this.maxGlue = maxGlue;
    this.engine = engine;
    this.sharedCount = sharedCount;
  }

  get hasIncoming(): boolean {
    return this.incoming.length > 0;
  }

  /** Looks at the nogood that analysis has just derived. */
  offer(): void {
    const { nogood, glue } = this.engine.analysis;
    const { maxGlue } = this;
    if (
      glue > maxGlue ||
      nogood.size > 2 * LENGTH_PER_GLUE * maxGlue ||
      this.outgoing.length >= MAX_WAITING
    )
      return;
    const conditions: number[] = [];
    for (let i = 0; i < nogood.size; i += 2) {
      const condition = describeCondition(this.engine, nogood.items[i], nogood.items[i + 1]);
      if (condition[0] < 0 || condition[0] >= this.sharedCount) return;
      conditions.push(...condition);
    }
    this.outgoing.push(conditions);
  }

  receive(nogoods: readonly (readonly number[])[]): void {
    this.incoming = [...this.incoming, ...nogoods].slice(-MAX_WAITING);
  }

  /** At the root, adds what has been received. */
  adopt(): void {
    const { engine } = this;
    const negation = (condition: Condition): Literal => opposite(literalOf(engine, condition));
    for (const nogood of this.incoming) {
      const literals = conditionsIn(nogood).map(negation);
      engine.builder.addClause(literals, Math.min(literals.length, this.maxGlue));
    }
    this.incoming = [];
  }
}
