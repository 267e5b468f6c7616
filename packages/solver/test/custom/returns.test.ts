/** What plain JavaScript may return from a callback must not end in a false claim. */
import { Model, defineConstraint, parameter } from '@tutti-cp/concert';
import { Goal, Solver, SolverConstraint, extractAs, extractConstraint } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';

const positive = defineConstraint({
  name: 'positive',
  parameters: { x: parameter.operand },
  holds: ({ x }, value) => value(x) > 0,
});

function solverWith(extension) {
  const model = new Model();
  model.add(positive.create({ x: model.intVar(0, 5) }));
  return new Solver(model, { plugins: [{ name: 'p', apiVersion: 1, extensions: [extension] }] });
}

test('a propagate that returns nothing is an error, and not a failure', () => {
  const extension = extractConstraint(positive, {
    post(extraction, { x }) {
      const variable = extraction.variable(x);
      const propagate = (store) => void store.setMin(variable, 1);
      extraction.store.post({ scope: [variable], post() {}, propagate });
    },
  });
  expect(() => solverWith(extension).solve()).toThrow(/"propagate" must return true or false/);
});

/** `x = value`, or its opposite, with methods that a test can replace. */
class Is extends SolverConstraint {
  constructor(context, x, value, truth, parts) {
    super(context);
    Object.assign(this, { x, value, truth, parts }, parts);
  }
  post() {
    this.x.whenValue(this);
  }
  propagate() {
    return !this.isBroken();
  }
  isBroken() {
    return this.x.isFixed() && (this.x.value() === this.value) !== this.truth;
  }
  isViolated() {
    return this.isBroken();
  }
  makeOpposite() {
    return new Is(this.context, this.x, this.value, !this.truth, this.parts);
  }
}

/** The solutions of `x = 1 or x = 2`, and of `x = 1` alone. */
function counts(parts) {
  const model = new Model();
  const x = model.intVar(0, 3);
  const is = (context, value) => new Is(context, context.variable(x), value, true, parts);
  return [
    (context) => context.add(is(context, 1).or(is(context, 2))),
    (context) => context.add(is(context, 1).not().not()),
  ].map((goal) => new Solver(model).count({ goal }).statistics.solutions);
}

describe('a SolverConstraint', () => {
  test.each([
    {},
    {
      isViolated() {
        if (this.isBroken()) return true;
      },
    },
    {
      isViolated() {
        return this.isBroken() ? 1 : 0;
      },
    },
    {
      post() {
        this.x.whenValue(this.demon(() => (this.isBroken() ? false : 0)));
      },
    },
  ])('may answer loosely where the meaning is plain (%#)', (parts) => {
    expect(counts(parts)).toEqual([2, 1]);
  });

  test.each([
    [{ async post() {} }, /"post" of "Is" must finish before it returns, but returned a promise/],
    [{ async propagate() {} }, /"propagate" of "Is" must finish .* a promise/],
    [{ *propagate() {} }, /"propagate" of "Is" must finish .* an iterator/],
    [{ async isViolated() {} }, /"isViolated" of "Is" must finish/],
    [{ makeOpposite() {} }, /"makeOpposite" of "Is" must return a SolverConstraint/],
    [
      {
        propagate() {
          return this.isBroken() ? 0 : 1;
        },
      },
      /"propagate" of "Is" returned 0/,
    ],
    [
      {
        isViolated() {
          this.isBroken();
        },
      },
      /"isViolated" of "Is" must return true or false/,
    ],
    [
      {
        post() {
          this.x.whenValue(this.demon(async () => !this.isBroken()));
        },
      },
      /a demon of "Is" must finish/,
    ],
  ])('is refused where it is not (%#)', (parts, message) => {
    expect(() => counts(parts)).toThrow(message);
  });

  test('may not explain by a bound that is no number', () => {
    const parts = {
      explain(why) {
        why.atMost(this.x, this.limit);
      },
    };
    const create = (context, { x }) => new Is(context, context.variable(x), 0, false, parts);
    expect(() => solverWith(extractAs(positive, create)).solve()).toThrow(
      /an explanation was given undefined/,
    );
  });
});

test.each([
  [async () => false, /expected a goal, .* \[object Promise\]/],
  [() => 0, /expected a goal, .* 0/],
  [Goal.fromBrancher(() => ({ decide: () => true })), /"decide" must return what a method/],
  [Goal.fromBrancher(() => ({ decide: async () => false })), /"decide" must finish/],
])('a goal with an odd result is an error (%#)', (goal, message) => {
  const model = new Model();
  model.intVar(0, 3);
  expect(() => new Solver(model).solve({ goal, order: 'limitedDiscrepancy' })).toThrow(message);
});

const propagating = (members) =>
  extractConstraint(positive, {
    post(extraction, { x }) {
      const variable = extraction.variable(x);
      extraction.store.post({ scope: [variable], post() {}, ...members(variable) });
    },
  });

test.each([
  ['a fraction as a bound', (x) => ({ propagate: (store) => store.setMin(x, 0.5) })],
  [
    '0 and 1 for false and true',
    (x) => ({ post: (store) => store.onMax(x), propagate: (store) => Number(store.max(x) > 0) }),
  ],
  [
    'an advise that returns nothing',
    (x) => ({
      post: (store) => store.onMax(x, 0),
      advise() {},
      propagate: (store) => store.max(x) > 0,
    }),
  ],
])('a propagator may have %s', (_, members) => {
  expect(solverWith(propagating(members)).count().statistics.solutions).toBe(5);
});

test.each([
  [
    propagating((x) => ({ propagate: (store) => store.setMin(x, NaN) })),
    'a bound must be a number',
  ],
  [propagating(() => ({ propagate: async () => false })), '"propagate" must finish'],
  [extractConstraint(positive, { async post() {} }), '"post" of "positive" must finish'],
  [extractConstraint(positive, { decompose() {} }), '"decompose" of "positive" must return'],
])('an extractor or propagator with an odd result is an error (%#)', (extension, message) => {
  expect(() => solverWith(extension).solve()).toThrow(message);
});

test('a predicate may return 0 and 1', () => {
  const odd = defineConstraint({
    name: 'odd',
    parameters: { x: parameter.operand },
    holds: ({ x }, value) => value(x) % 2,
  });
  const model = new Model();
  model.add(odd.create({ x: model.intVar(0, 5) }));
  const plugins = [{ name: 'p', apiVersion: 1, extensions: [extractConstraint(odd, {})] }];
  expect(new Solver(model, { plugins }).count().statistics.solutions).toBe(3);
});
