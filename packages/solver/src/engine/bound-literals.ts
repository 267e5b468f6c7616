import { IntStack } from './int-stack.js';
import { Constant } from './literal.js';
import type { Trail } from './trail.js';

/** Translates between literals and (variable, bound) pairs; `literal.ts` has the encoding. */
export class BoundLiterals {
  private readonly trail: Trail;
  /** The pair of the negative literal `l` is at `2 * ~l`. */
  private readonly pairs: IntStack = new IntStack();
  private readonly known: Map<number, Map<number, number>> = new Map();

  constructor(trail: Trail) {
    this.trail = trail;
  }

  variable(literal: number): number {
    return literal >= 0 ? literal : this.pairs.items[~literal << 1];
  }

  bound(literal: number): number {
    return literal >= 0 ? ~literal & 1 : this.pairs.items[(~literal << 1) + 1];
  }

  isTrue(literal: number): boolean {
    if (literal >= 0) return this.trail.lower[literal] >= (~literal & 1);
    const pairs = this.pairs.items;
    return this.trail.lower[pairs[~literal << 1]] >= pairs[(~literal << 1) + 1];
  }

  /** The literal `variable >= bound`. Equal conditions get equal literals. */
  atLeast(variable: number, bound: number): number {
    const permanent = this.trail.permanent;
    if (bound <= permanent[variable]) return Constant.True;
    if (bound > 0 - permanent[variable ^ 1]) return Constant.False;
    if ((variable & 1) === 1) return this.atLeast(variable ^ 1, 1 - bound) ^ 1;
    if (permanent[variable] === 0 && permanent[variable ^ 1] === -1) return variable;

    let byBound = this.known.get(variable);
    if (byBound === undefined) this.known.set(variable, (byBound = new Map<number, number>()));
    let literal = byBound.get(bound);
    if (literal === undefined) {
      literal = ~(this.pairs.size >> 1);
      this.pairs.pushPair(variable, bound);
      this.pairs.pushPair(variable ^ 1, 1 - bound);
      byBound.set(bound, literal);
    }
    return literal;
  }
}
