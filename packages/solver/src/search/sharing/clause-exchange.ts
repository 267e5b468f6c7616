import type { Engine } from '../../engine/engine.js';
import { type Literal, opposite } from '../../engine/literal.js';
import { type Condition, conditionsIn, describeCondition, literalOf } from '../condition.js';

/** A nogood is passed on if it has at most this glue and length (Audemard and Simon, SAT 2014). */
const MAX_GLUE = 3;
const MAX_LENGTH = 12;
/** Nogoods that wait in either direction; more are dropped. */
const MAX_WAITING = 10_000;

/** The short learnt clauses on their way to and from other searches, each as a list of conditions. */
export class ClauseExchange {
  outgoing: number[][] = [];
  private incoming: (readonly number[])[] = [];
  private readonly engine: Engine;
  private readonly sharedCount: number;

  constructor(engine: Engine, sharedCount: number) {
    this.engine = engine;
    this.sharedCount = sharedCount;
  }

  get hasIncoming(): boolean {
    return this.incoming.length > 0;
  }

  /** Looks at the nogood that analysis has just derived. */
  offer(): void {
    const { nogood, glue } = this.engine.analysis;
    if (glue > MAX_GLUE || nogood.size > 2 * MAX_LENGTH || this.outgoing.length >= MAX_WAITING)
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
    for (const nogood of this.incoming)
      engine.builder.addClause(conditionsIn(nogood).map(negation), MAX_GLUE);
    this.incoming = [];
  }
}
