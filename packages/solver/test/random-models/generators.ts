/** Random operands and constraints of every core kind, over given variables. */
import * as cp from '@tutti-cp/concert';
import { between } from '@tutti-cp/solver/testing';

export const RELATIONS = ['eq', 'ne', 'lt', 'le', 'gt', 'ge'];
export const LEVELS = ['low', 'basic', 'medium', 'extended'];

export const pick = (random, items) => items[random.below(items.length)];
export const repeat = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** Mostly the variable itself; else a view of it, another variable of the model, or a constant. */
export function disguise(random, variable) {
  const choice = random.below(12);
  if (choice === 0) return variable.negate();
  if (choice === 1) return variable.plus(between(random, -2, 2));
  if (choice === 2) return variable.times(pick(random, [-2, 2, 3])).plus(between(random, -1, 1));
  if (choice === 3) return pick(random, variable.model.variables);
  return choice === 4 ? cp.constant(between(random, -1, 2)) : variable;
}

export function randomAutomaton(random, symbols, stateCount = between(random, 1, 4)) {
  const states = repeat(stateCount, (i) => 3 * i - 2);
  const transitions = states.flatMap((from) =>
    symbols.filter(() => random.below(5) > 0).map((symbol) => [from, symbol, pick(random, states)]),
  );
  return { start: states[0], accepting: states.filter(() => random.below(3) > 0), transitions };
}

/** Makers of expressions and constraints of a given depth. `number` gives their constants. */
export function generators(random, variables, number = () => between(random, -3, 3)) {
  const several = (make, least = 0) => repeat(between(random, least, 3), make);
  // Earlier nodes come back, so that sharing is exercised.
  const sharing = (make) => {
    const made = [];
    return (depth) => {
      if (depth > 0 && made.length > 0 && random.below(8) === 0) return pick(random, made);
      made.push(make(depth));
      return made.at(-1);
    };
  };

  const expression = sharing((depth) => {
    if (depth <= 0) return random.below(6) === 0 ? cp.constant(number()) : pick(random, variables);
    const int = () => expression(random.below(depth));
    const operand = () => (random.below(4) === 0 ? number() : int());
    const bool = () => constraint(random.below(depth));
    return pick(random, [
      () => int().plus(operand()),
      () => int().minus(operand()),
      () => int().times(number()),
      () => int().times(int()),
      () => int().div(operand()),
      () => int().mod(operand()),
      () => expression(0).pow(random.below(2) === 0 ? expression(0) : between(random, -1, 3)),
      () => int().abs(),
      () => cp.sum(several(operand)),
      () => cp.scalarProduct(repeat(3, number), repeat(3, operand)),
      () => cp.min(several(operand, 1)),
      () => cp.max(several(operand, 1)),
      () => cp.element(several(operand), int()),
      () => cp.element(repeat(4, number), int()),
      () => cp.count(several(operand), operand()),
      () => cp.conditional(bool(), operand(), operand()),
      bool,
    ])();
  });

  const constraint = sharing((depth) => {
    const int = () => expression(random.below(depth + 1));
    const operand = () => (random.below(5) === 0 ? number() : int());
    const bool = () => constraint(random.below(depth));
    const compare = () => int()[pick(random, RELATIONS)](operand());
    const booleans = variables.filter((variable) => variable instanceof cp.BoolVar);
    if (depth <= 0 && booleans.length > 0 && random.below(3) === 0) return pick(random, booleans);
    if (depth <= 0 || random.below(3) === 0) return compare();
    const width = between(random, 0, 3);
    const rows = () => repeat(between(random, 0, 12), () => repeat(width, number));
    const sizes = () => repeat(width, () => Math.abs(number()));
    const closed = random.below(4) === 0;
    return pick(random, [
      () => int().in(repeat(4, number)),
      () => cp.and(several(bool)),
      () => cp.or(several(bool)),
      () => cp.xor(several(bool)),
      () => bool().not(),
      () => bool().implies(bool()),
      () => bool().iff(bool()),
      () => cp.allDifferent(repeat(width + 1, operand)),
      () => cp.table(repeat(width, operand), rows()),
      () => cp.forbiddenTable(repeat(width, operand), rows()),
      () => cp.regular(several(operand), randomAutomaton(random, [...new Set(repeat(6, number))])),
      () => cp.cardinality(several(operand), repeat(width, number), repeat(width, int), { closed }),
      () => cp.binPacking(repeat(width, int), sizes(), several(int)),
      () => pick(random, [cp.lexLess, cp.lexLessOrEqual])(several(operand), several(operand)),
    ])();
  });

  return { expression, constraint };
}
