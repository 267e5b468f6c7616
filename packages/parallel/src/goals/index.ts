/** What a plugin needs to name its goals. Unlike the main entry, it has no code that starts workers. */
import { type Extension, ExtensionPoint, Goal, type GoalLike, SolverError } from '@tutti-cp/solver';

/** Makes a goal that can go to workers. */
export interface GoalDefinition<Args extends unknown[]> {
  (...args: Args): Goal;
  /** To be listed among the extensions of a plugin. */
  readonly extension: Extension;
}

/** @internal */
export interface NamedGoal {
  readonly name: string;
  create(...args: never[]): GoalLike;
}

/** @internal */
export const namedGoals: ExtensionPoint<NamedGoal> = new ExtensionPoint('named goals');

/** @internal The call that made a goal, which is what a worker gets in its place. */
export const origins: WeakMap<Goal, { readonly name: string; readonly args: unknown[] }> =
  new WeakMap();

/**
 * Names a function that makes a goal, so that each worker can call its own copy. The arguments may be
 * variables, expressions, goals and plain data; the goal itself may hold any closure.
 */
export function defineGoal<Args extends unknown[]>(
  name: string,
  create: (...args: Args) => GoalLike,
): GoalDefinition<Args> {
  if (typeof name !== 'string' || name === '' || typeof create !== 'function') {
    throw new SolverError('defineGoal: expected a name and a function that makes the goal');
  }
  const make = (...args: Args): Goal => {
    const goal = Goal.and(create(...args));
    origins.set(goal, { name, args });
    return goal;
  };
  const definition = { name, create: create as unknown as NamedGoal['create'] };
  return Object.assign(make, { extension: namedGoals.of(definition) });
}
