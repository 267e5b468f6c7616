import type { Engine } from '../engine/engine.js';
import type { Variable } from '../engine/literal.js';
import type { ReversibleInt } from '../engine/reversible.js';
import type { Store } from '../engine/store.js';
import type { Brancher, Decision } from './brancher.js';

/** Fixes whatever the other branchers have left open, so that every leaf is a solution. */
export class Completion implements Brancher {
  private readonly engine: Engine;
  private readonly order: Int32Array;
  /** Where the costs start in `order`. */
  private readonly firstCost: number;
  private readonly fixed: ReversibleInt;

  /** The `first` variables come first, and the `costs` last, each at its minimum. */
  constructor(engine: Engine, first: readonly Variable[], costs: readonly Variable[]) {
    const { store, trail } = engine;
    const order = new Int32Array((trail.variableCount >> 1) + costs.length);
    const isListed = new Uint8Array(trail.variableCount >> 1);
    let size = 0;
    const list = (variable: Variable): void => {
      if (isListed[variable >> 1] === 0 && !store.isFixed(variable)) order[size++] = variable;
      isListed[variable >> 1] = 1;
    };
    for (const cost of costs) isListed[cost >> 1] = 1;
    first.forEach(list);
    for (let variable = 0; variable < trail.variableCount; variable += 2) list(variable);
    order.set(costs, size);

    this.engine = engine;
    this.order = order.subarray(0, size + costs.length);
    this.firstCost = size;
    this.fixed = store.reversibleInt(0);
  }

  decide(store: Store, decision: Decision): boolean {
    const order = this.order;
    let position = this.fixed.getValue() | 0;
    while (position < order.length && store.isFixed(order[position])) position++;
    this.fixed.setValue(position);
    if (position < order.length) {
      const variable = order[position];
      const value = position < this.firstCost ? decision.preferred(variable) : store.min(variable);
      return decision.towards(variable, value);
    }

    const { items, size } = this.engine.builder.temporaries;
    for (let i = 0; i < size; i++) {
      if (!store.isFixed(items[i])) return decision.towards(items[i], decision.preferred(items[i]));
    }
    return false;
  }
}
