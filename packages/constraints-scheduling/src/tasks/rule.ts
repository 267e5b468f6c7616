import type { Priority, Propagator, Store, Variable, Work } from '@tutti-cp/solver';
import { Ration } from './ration.js';
import { Subscriptions } from './subscriptions.js';
import type { Tasks } from './tasks.js';

/** A filtering rule for one direction of time. It gives its reasons in advance. */
export interface Rule {
  /** Narrows domains from a fresh snapshot; returns false on failure. */
  filter(store: Store, tasks: Tasks): Work<boolean>;
}

export interface RuleOptions {
  /** Whether to run it only as often as it pays. Other propagators must then enforce the constraint. */
  readonly rationed?: boolean;
  /** Wakes the rule when its maximum falls. */
  readonly capacity?: Variable;
}

/** Applies a rule forwards and backwards in time. */
export class BothWays implements Propagator {
  readonly priority: Priority = 'slow';
  private readonly tasks: Tasks;
  private readonly subscriptions: Subscriptions;
  private readonly rule: Rule;
  private readonly capacity: Variable | undefined;
  private readonly ration: Ration | undefined;

  constructor(store: Store, tasks: Tasks, rule: Rule, { rationed, capacity }: RuleOptions = {}) {
    this.tasks = tasks;
    this.subscriptions = new Subscriptions(store, tasks.activities);
    this.rule = rule;
    this.capacity = capacity;
    this.ration = rationed === true ? new Ration(tasks.count) : undefined;
  }

  post(store: Store): void {
    this.subscriptions.extend(store);
    if (this.capacity !== undefined) store.onMax(this.capacity);
  }

  propagate(store: Store): boolean {
    // What a rule finds may depend on the order of tasks with equal times.
    if (store.mustRepeat) this.tasks.forgetOrders();
    else if (this.ration?.allows(store.depth) === false) return true;
    return store.inSteps(this.run(store));
  }

  private *run(store: Store): Work<boolean> {
    const { tasks, rule, ration } = this;
    if (!this.subscriptions.areComplete) yield* this.subscriptions.complete(store);
    const delays = tasks.delays + tasks.mirror.delays;
    tasks.read(store);
    const isConsistent =
      (yield* rule.filter(store, tasks)) && (yield* rule.filter(store, tasks.mirror));
    ration?.record(!isConsistent, tasks.delays + tasks.mirror.delays > delays);
    return isConsistent;
  }
}
