import type { Variable } from './literal.js';
import type { Reason } from './reason.js';
import type { Store } from './store.js';

/** When a woken propagator runs: none does while one of an earlier priority is waiting. */
export type Priority = 'immediate' | 'fast' | 'normal' | 'slow';

/**
 * Why a propagator changes a domain. Either a hint, which is any whole number below 2^31 and comes
 * back to `explain` if the reason is ever needed, or what `Reason.done` returned.
 */
export type Cause = number;

/** @internal `scale * head >= Σ coefficient * variable + constant`; scale and coefficients are positive. */
export interface Floor {
  readonly scale: number;
  readonly variables: readonly Variable[];
  readonly coefficients: readonly number[];
  readonly constant: number;
}

/** @internal The floor `head >= coefficient * variable + constant`. */
export function floorOn(variable: Variable, constant: number, coefficient: number = 1): Floor {
  return { scale: 1, variables: [variable], coefficients: [coefficient], constant };
}

/**
 * A filtering rule. It must never remove a value of a solution, and must fail when all its variables
 * are fixed to values that break its constraint.
 */
export interface Propagator {
  /** The default is `normal`. */
  readonly priority?: Priority;
  /** True if one run leaves nothing for a second, so that its own changes need not wake it. */
  readonly idempotent?: boolean;
  /** Every variable that it reads or changes. Without `explain`, their domains are its reason. */
  readonly scope?: readonly Variable[];
  /** True if it depends on something other than its variables. This turns learning off. */
  readonly readsOutsideScope?: boolean;

  /** Subscribes to the changes that it needs to see. `propagate` then runs once in any case. */
  post(store: Store): void;

  /** Narrows domains; returns false exactly if a change failed or it called `store.fail`. */
  propagate(store: Store): boolean;

  /**
   * Adds to `reason` conditions that held when the change with this hint was made, and that with the
   * constraint imply it. The store has moved on since, so read domains from `reason`, and do not
   * rely on state that later runs overwrite.
   *
   * After `setMin(x, …)` only `x >= bound` needs explaining, and after `setMax(x, …)` only
   * `x <= -bound`. That can be less than was inferred, and a weaker reason is a better one. After
   * any other change `variable` and `bound` mean nothing.
   */
  explain?(reason: Reason, hint: number, variable: Variable, bound: number): void;

  /**
   * @internal The rule with this hint as linear bounds on the `head` that it has raised, of which at
   * least one holds under the conditions that it adds to `reason`. See `CrawlBreaker`.
   */
  floors?(reason: Reason, hint: Cause, head: Variable): Floor[] | undefined;

  /**
   * Called for each change that was subscribed to with a tag, before any propagator runs. Returns
   * whether `propagate` should run. It may narrow domains itself.
   *
   * For a minimum, `old` and `bound` are that minimum before and after; for a maximum they are its
   * negation; for a value removed between the bounds both are that value.
   */
  advise?(store: Store, tag: number, old: number, bound: number): boolean;
}
