import type { Priority, Propagator, Store, Variable } from '@tutti-cp/solver';
import { Ration } from './ration.js';
import type { Tasks } from './tasks.js';

/** A filtering rule for one direction of time. It gives its reasons in advance. */
export interface Rule {
  /** Narrows domains from a fresh snapshot; returns false on failure. */
  filter(store: Store, tasks: Tasks): boolean;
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
  private readonly rule: Rule;
  private readonly capacity: Variable | undefined;
  private readonly ration: Ration | undefined;

  constructor(tasks: Tasks, rule: Rule, { rationed, capacity }: RuleOptions = {}) {
    this.tasks = tasks;
    this.rule = rule;
    this.capacity = capacity;
    this.ration = rationed === true ? new Ration(tasks.count) : undefined;
  }

  post(store: Store): void {
    this.tasks.subscribe(store);
    if (this.capacity !== undefined) store.onMax(this.capacity);
  }

  propagate(store: Store): boolean {
    const { tasks, rule, ration } = this;
    if (ration !== undefined && !store.mustRepeat && !ration.allows(store.depth)) return true;
    const delays = tasks.delays + tasks.mirror.delays;
    tasks.read(store);
    const isConsistent = rule.filter(store, tasks) && rule.filter(store, tasks.mirror);
    ration?.record(!isConsistent, tasks.delays + tasks.mirror.delays > delays);
    return isConsistent;
  }
}
