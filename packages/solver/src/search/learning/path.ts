import type { Engine } from '../../engine/engine.js';
import { grown } from '../../engine/growth.js';

/**
 * The decisions in force, and which of them are closed: their opposite is done with, or none of this
 * search's business. No clause records that, so the search must not jump back over a closed decision
 * unless it has finished all that lies below it.
 */
export class Path {
  /** The deepest level with a flipped decision, or the root. */
  floor: number;
  private readonly engine: Engine;
  private closed: Uint8Array = new Uint8Array(64);

  constructor(engine: Engine) {
    this.engine = engine;
    this.floor = engine.rootLevel;
  }

  isClosed(level: number): boolean {
    return this.closed[level] === 1;
  }

  decide(variable: number, bound: number): void {
    this.engine.decide(variable, bound);
    this.mark(0);
  }

  /** Makes a decision whose opposite is never tried. It may be true already. */
  assume(variable: number, bound: number): void {
    this.engine.decide(variable, bound);
    this.mark(1);
  }

  close(level: number): void {
    this.closed[level] = 1;
  }

  /** Leaves the finished subtree of `level` for the next one; false if there is none. */
  flip(level: number): boolean {
    const engine = this.engine;
    let open = level;
    while (open > engine.rootLevel && this.closed[open] === 1) open--;
    if (open <= engine.rootLevel) return false;
    const variable = engine.decisionVariable(open);
    const bound = engine.decisionBound(open);
    engine.backtrack(open - 1);
    this.assume(variable ^ 1, 1 - bound);
    this.floor = open;
    return true;
  }

  /** Goes back to `level`, forgetting what was finished above it. */
  retreat(level: number): void {
    this.engine.backtrack(level);
    this.floor = Math.min(this.floor, level);
  }

  private mark(closed: number): void {
    const level = this.engine.trail.level;
    if (level >= this.closed.length) this.closed = grown(this.closed, level + 1);
    this.closed[level] = closed;
  }
}
