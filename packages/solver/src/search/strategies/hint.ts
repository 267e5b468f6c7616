import type { IntVar } from '@tutti-cp/concert';
import { type Literal, opposite } from '../../engine/literal.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import type { Translation } from '../../extraction/translation.js';
import type { View } from '../../primitives/view.js';
import type { Brancher, Decision } from '../../branching/brancher.js';
import type { Episode } from '../method.js';

/** The failures that may go into repairing a hint that has proved infeasible. */
const REPAIR_FAILURES = 200;

/** The episode that follows a hint: for as long as it may be feasible, and a little longer. */
export class HintEpisode implements Episode, Brancher {
  readonly brancher: Brancher = this;
  failures: number = Infinity;
  private readonly wishes: readonly (readonly [View | Literal, number])[];
  private readonly granted: ReversibleInt;

  constructor(translation: Translation, hint: readonly (readonly [IntVar, number])[]) {
    this.wishes = hint.map(
      ([variable, value]: readonly [IntVar, number]): [View | Literal, number] => [
        translation.bindingOf(variable),
        value,
      ],
    );
    this.granted = translation.engine.store.reversibleInt(0);
  }

  decide(store: Store, decision: Decision): boolean {
    for (let next = this.granted.getValue(); next < this.wishes.length; next++) {
      const [binding, value] = this.wishes[next];
      this.granted.setValue(next);
      if (typeof binding === 'number') {
        const literal = value === 0 ? opposite(binding) : binding;
        if (store.isFalse(literal)) this.failures = REPAIR_FAILURES;
        else if (!store.isTrue(literal)) return decision.isTrue(literal);
      } else if (!binding.contains(value)) {
        this.failures = REPAIR_FAILURES;
      } else if (!binding.isFixed()) {
        return decision.towards(binding.variable, binding.inner(value));
      }
    }
    return false;
  }
}
