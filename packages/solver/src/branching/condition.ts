import type { Engine } from '../engine/engine.js';
import type { Literal } from '../engine/literal.js';

export const enum Relation {
  AtLeast = 0,
  Equal = 1,
  NotEqual = 2,
}

/**
 * A condition in terms that do not depend on when the engine made its literals, so that it means the
 * same when a branch is entered again, or in another engine with the same extraction. A negative
 * subject names a temporary variable by its age.
 */
export type Condition = readonly [subject: number, relation: Relation, value: number];

export function describeCondition(engine: Engine, variable: number, bound: number): Condition {
  const meaning = engine.equalities.meaningsOf(variable).at(0);
  const subject = meaning?.variable ?? variable;
  const { items, size } = engine.builder.temporaries;
  const age = size === 0 ? -1 : items.lastIndexOf(subject & ~1, size - 1);
  const name = age < 0 ? subject : ~(2 * age + (subject & 1));
  if (meaning === undefined) return [name, Relation.AtLeast, bound];
  return [name, meaning.literal === variable ? Relation.Equal : Relation.NotEqual, meaning.value];
}

export function literalOf(engine: Engine, [name, relation, value]: Condition): Literal {
  const { store, builder } = engine;
  const subject = name >= 0 ? name : builder.temporaries.items[~name >> 1] ^ (~name & 1);
  if (relation === Relation.AtLeast) return store.atLeast(subject, value);
  return store.equals(subject, value) ^ (relation === Relation.Equal ? 0 : 1);
}

/** The conditions whose numbers stand one after the other in `numbers`. */
export function conditionsIn(numbers: readonly number[]): Condition[] {
  const conditions: Condition[] = [];
  for (let i = 0; i < numbers.length; i += 3)
    conditions.push([numbers[i], numbers[i + 1], numbers[i + 2]]);
  return conditions;
}
