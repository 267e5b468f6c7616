import type { Domain } from '@tutti-cp/concert';
import type { Priority, Propagator } from '../engine/propagator.js';
import type { Reason } from '../engine/reason.js';
import type { ReversibleInt, ReversibleSet } from '../engine/reversible.js';
import type { Store } from '../engine/store.js';
import { SolverError } from '../errors.js';
import type { SolverContext } from './context.js';
import type { DomainDelta, Demon } from './demon.js';
import type { Host } from './host.js';
import { requireFinished } from '../engine/returned.js';
import type { SolverVar } from './variable.js';

type Change = 'value' | 'range' | 'domain';

/** One demon on one variable, as a propagator of the engine. It keeps what the demon has seen. */
export class Subscription implements Propagator {
  readonly priority: Priority;
  readonly readsOutsideScope: boolean;
  readonly demon: Demon;
  private readonly context: SolverContext;
  private readonly variable: SolverVar;
  private readonly change: Change;
  private readonly host: Host | undefined;
  /** The domain when it was attached; what the demon has seen since is in the next three. */
  private readonly initial: Domain;
  private readonly seenMin: ReversibleInt;
  private readonly seenMax: ReversibleInt;
  private readonly seenHoles: ReversibleSet<number>;
  private readonly newHoles: ReversibleSet<number>;

  private constructor(context: SolverContext, variable: SolverVar, change: Change, demon: Demon) {
    const { store } = context;
    this.host = demon.getConstraint()?.host;
    this.priority = demon.demonPriority;
    this.readsOutsideScope = this.host === undefined;
    this.demon = demon;
    this.context = context;
    this.variable = variable;
    this.change = change;
    this.initial = store.domain(variable.view.variable);
    this.seenMin = store.reversibleInt(this.initial.min);
    this.seenMax = store.reversibleInt(this.initial.max);
    this.seenHoles = store.reversibleSet();
    this.newHoles = store.reversibleSet();
  }

  static attach(context: SolverContext, variable: SolverVar, change: Change, demon: Demon): void {
    const owner = demon.getConstraint();
    if (owner !== undefined && owner.host === undefined) {
      throw new SolverError(
        `"${owner}" has not been added: attach its demons in its "post" method`,
      );
    }
    owner?.host?.include(variable.view.variable);
    context.changeCount++;
    context.engine.builder.post(new Subscription(context, variable, change, demon), true);
  }

  post(store: Store): void {
    const { variable } = this.variable.view;
    if (this.change === 'value') store.onFixed(variable);
    else store.onBounds(variable);
    store.onHole(variable, 0);
  }

  advise(_store: Store, _tag: number, hole: number): boolean {
    if (this.initial.has(hole)) this.newHoles.add(hole);
    return this.change === 'domain';
  }

  propagate(store: Store): boolean {
    const { demon, change, seenMin, seenMax } = this;
    const { variable } = this.variable.view;
    const min = store.min(variable);
    const max = store.max(variable);
    const hasMoved = min !== seenMin.getValue() || max !== seenMax.getValue();
    const hasEvent = hasMoved
      ? change !== 'value' || min === max
      : change === 'domain' && this.newHoles.size > 0;
    if (!hasEvent) return true;

    const { action } = demon;
    if (action === undefined) {
      this.host?.push();
    } else {
      this.context.runAs(demon, this.host, (): unknown =>
        requireFinished(action(this.delta(min, max)), 'a demon', demon.getConstraint()),
      );
    }
    seenMin.setValue(min);
    seenMax.setValue(max);
    for (const hole of [...this.newHoles]) {
      this.seenHoles.add(hole);
      this.newHoles.delete(hole);
    }
    return !store.failed;
  }

  explain(reason: Reason, hint: number): void {
    this.host?.explain(reason, hint);
  }

  private delta(min: number, max: number): DomainDelta {
    const { variable, initial, seenHoles, newHoles } = this;
    const { view } = variable;
    const oldMin = this.seenMin.getValue();
    const oldMax = this.seenMax.getValue();
    const between = (low: number, high: number): number[] => {
      const values: number[] = [];
      for (const [first, last] of initial.ranges) {
        for (let value = Math.max(first, low); value <= Math.min(last, high); value++) {
          if (!seenHoles.has(value)) values.push(value);
        }
      }
      return values;
    };
    const removed = (): number[] => {
      const holes = [...newHoles].filter((hole: number): boolean => hole > min && hole < max);
      holes.sort((a: number, b: number): number => a - b);
      const values = [...between(oldMin, min - 1), ...holes, ...between(max + 1, oldMax)];
      return values.map((value: number): number => view.outer(value));
    };
    return { variable, oldMin: view.outer(oldMin), oldMax: view.outer(oldMax), removed };
  }
}
