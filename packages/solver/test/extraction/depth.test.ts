import * as cp from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { describe, expect, it } from 'vitest';
import { bruteForce } from '../../src/testing/brute-force.js';

const DEPTH = 1000;

const INTEGER_STEPS = {
  sums: (e, y, i) => (i % 2 === 0 ? e.plus(y) : e.minus(y)),
  'shared sums': (e) => cp.scalarProduct([2, -1], [e, e]),
  'abs and min': (e, y) => cp.min([e.minus(y).abs(), 2]),
  remainders: (e, y) => e.plus(1).mod(y),
  elements: (e, y) => cp.element([1, y, 0], e),
  conditionals: (e, y) => cp.conditional(e.gt(y), 0, y.plus(1)),
  'partial branches': (e, y) => cp.conditional(y.gt(0), e.div(y), 1),
  counts: (e, y) => cp.count([e, y], 1),
  comparisons: (e, y) => e.ne(y),
};

const LOGICAL_STEPS = {
  negations: (c) => c.not(),
  implications: (c, atom) => c.implies(atom),
  alternations: (c, atom, i) => (i % 2 === 0 ? c.or(atom) : c.and(atom.not())),
  equivalences: (c, atom) => c.iff(atom),
  'shared operands': (c, atom) => c.and(atom).or(c.not().and(atom.not())),
  'shared conjunctions': (c, atom) => cp.and([c, c.not().not(), atom]),
  globals: (c, atom) => cp.allDifferent([c, atom]),
};

function expectRight(build) {
  for (const isNegated of [false, true]) {
    const model = new cp.Model();
    const [x, y] = model.intVars(2, 0, 2);
    const constraint = build(x, y);
    model.add(isNegated ? constraint.not() : constraint);
    const found = Array.from(new Solver(model).solutions(), (each) => each.toArray());
    expect(found.sort()).toEqual(bruteForce(model, [x.domain, y.domain]));
  }
}

function nest(first, step, depth = DEPTH) {
  let node = first;
  for (let i = 0; i < depth; i++) node = step(node, i);
  return node;
}

describe('deep expressions', () => {
  it('do not overflow the stack', () => {
    expectRight((x, y) => nest(x, (e, i) => INTEGER_STEPS.sums(e, y, i), 10_000).eq(1));
    expectRight((x, y) => nest(x.lt(y), LOGICAL_STEPS.negations, 10_000));
  });

  it.each(['shared operands', 'shared conjunctions'])('of %s take linear space', (name) => {
    const model = new cp.Model();
    const [a, b] = model.boolVars(2);
    model.add(nest(a, (c) => LOGICAL_STEPS[name](c, b)).not());
    expect(new Solver(model).solve().statistics.variables).toBeLessThan(20 * DEPTH);
  });

  it.each(Object.entries(INTEGER_STEPS))('of %s', (_name, step) => {
    expectRight((x, y) => nest(x, (e, i) => step(e, y, i)).eq(1));
  });

  it.each(Object.entries(LOGICAL_STEPS))('of %s', (_name, step) => {
    expectRight((x, y) => nest(x.lt(y), (c, i) => step(c, y.ne(1), i)));
  });

  it.each(Object.entries(LOGICAL_STEPS))(
    'of %s, too few to be extracted leaves first',
    (_, step) => {
      expectRight((x, y) => nest(x.lt(y), (c, i) => step(c, y.ne(1), i), 36));
    },
  );
});
