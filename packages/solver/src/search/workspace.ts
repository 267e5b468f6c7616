import type { Constraint } from '@tutti-cp/concert';
import type { Literal } from '../engine/literal.js';
import { type Setup, Translation } from '../extraction/translation.js';
import { Activity } from '../branching/activity.js';
import { Guidance } from '../branching/guidance.js';

/** An extracted model with what search has found out about it. It lasts from one solve to the next. */
export class Workspace {
  readonly translation: Translation;
  readonly activity: Activity;
  readonly guidance: Guidance;
  /** False once an error has left the engine in an unknown state. */
  isSound: boolean = true;
  private readonly guards: WeakMap<Constraint, Literal> = new WeakMap();

  constructor(setup: Setup) {
    this.translation = new Translation(setup);
    this.activity = new Activity(this.translation.engine);
    this.guidance = new Guidance(this.translation.engine);
  }

  /** At level 0, a literal that implies the constraint and can be true wherever that is. */
  guardOf(constraint: Constraint): Literal {
    const { extraction } = this.translation;
    let guard = this.guards.get(constraint) ?? extraction.existingLiteral(constraint);
    if (guard === undefined) {
      guard = extraction.store.newLiteral();
      extraction.enforce(constraint, guard);
      this.guards.set(constraint, guard);
    }
    return guard;
  }
}
