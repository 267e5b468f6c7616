import { defineConstraint, parameter } from '@tutti-cp/concert';
import { PLUGIN_API_VERSION, extractConstraint } from '@tutti-cp/solver';
import { CheckError, checkConstraint, smallVariables } from '@tutti-cp/solver/testing';
import { describe, expect, it } from 'vitest';

const sumAtMost = defineConstraint({
  name: 'sumAtMost',
  parameters: { x: parameter.operand, y: parameter.operand, z: parameter.operand },
  holds: ({ x, y, z }, value) => value(x) + value(y) <= value(z),
});

/** `x + y <= z` by raising `z` alone, with parts that a test can replace by faulty ones. */
function check(parts = (..._variables) => ({}), options = {}) {
  const post = (extraction, args) => {
    // An offset gives `y` an auxiliary variable.
    const [x, y, z] = [args.x, args.y.plus(1), args.z.plus(1)].map((t) => extraction.variable(t));
    extraction.store.post({
      post: (store) => [x, y].forEach((variable) => store.onMin(variable)),
      propagate: (store) => store.setMin(z, store.min(x) + store.min(y)),
      explain: (reason, _hint, _z, bound) =>
        reason.atLeast(x, reason.min(x)).atLeast(y, bound - reason.min(x)),
      ...parts(x, y, z, extraction.store),
    });
  };
  const extensions = [extractConstraint(sumAtMost, { post })];
  return checkConstraint(
    (model, random) => {
      const [x, y, z] = smallVariables(model, random, 3);
      return sumAtMost.create({ x, y, z });
    },
    { plugins: [{ name: 'test', apiVersion: PLUGIN_API_VERSION, extensions }], ...options },
  );
}

describe('checkConstraint', () => {
  it('passes a correct propagator, and counts what it checked', () => {
    const counts = check();
    expect(counts.models).toBe(200);
    expect(counts.solutions).toBeGreaterThan(500);
    expect(counts.reasons).toBeGreaterThan(500);
    expect(check(undefined, { logical: false, instances: 7 }).models).toBe(7);
  });

  it('passes a propagator that has a scope in place of reasons', () => {
    const counts = check((x, y, z) => ({ explain: undefined, scope: [x, y, z] }));
    expect(counts.reasons).toBeGreaterThan(500);
  });

  it.each([
    [
      'removes a solution',
      (x, y, z) => ({ propagate: (store) => store.setMin(z, store.min(x) + store.min(y) + 1) }),
      /^a solution was removed/,
    ],
    [
      'accepts a non-solution',
      (x, y, z) => ({ propagate: (store) => store.setMin(z, store.min(x) + store.min(y) - 1) }),
      /^a non-solution was accepted/,
    ],
    [
      'misses a subscription',
      (x) => ({ post: (store) => store.onMin(x) }),
      /^a non-solution was accepted/,
    ],
    [
      'leaves an auxiliary variable out of a reason',
      (x) => ({ explain: (reason) => reason.atLeast(x, reason.min(x)) }),
      /^a reason is unsound\n {2}inference: .*\n {2}reason: .*\n {2}solution .*\n {2}decisions: x/,
    ],
    [
      'lifts a reason too far, but only for a weaker bound',
      (x, y) => ({
        explain(reason, _hint, _z, bound) {
          const slack = reason.min(x) + reason.min(y) - bound;
          reason.atLeast(x, reason.min(x) - slack).atLeast(y, reason.min(y) - slack);
        },
      }),
      /^a reason is unsound/,
    ],
    [
      'reads the present domains when it explains',
      (x, y, _z, store) => ({
        explain: (reason) => reason.atLeast(x, store.min(x)).atLeast(y, store.min(y)),
      }),
      /^a reason did not hold/,
    ],
    [
      'fails with no reason',
      (x, y, z) => ({
        post: (store) => [x, y, z].forEach((variable) => store.onBounds(variable)),
        propagate: (store) =>
          store.min(x) + store.min(y) <= store.max(z) || store.fail(store.reason().done()),
      }),
      /^a reason is unsound\n {2}inference: failure/,
    ],
  ])('catches a propagator that %s', (_name, parts, message) => {
    expect(() => check(parts)).toThrow(message);
  });

  /** Also lowers the maximum of `x`, which the constraint can do without, whenever `isDue` says so. */
  const withExtraRule = (makeIsDue) => (x, y, z, store) => {
    const isDue = makeIsDue(store);
    return {
      explain: undefined,
      scope: [x, y, z],
      post: () => [x, y, z].forEach((variable) => store.onBounds(variable)),
      propagate: () =>
        store.setMin(z, store.min(x) + store.min(y)) &&
        (!isDue() || store.setMax(x, store.max(z) - store.min(y))),
    };
  };

  it.each([
    [
      'at every third run',
      (_store, runs = 0) =>
        () =>
          ++runs % 3 === 0,
    ],
    [
      'in its first runs',
      (_store, runs = 0) =>
        () =>
          ++runs < 8,
    ],
    [
      'until the first backtrack',
      (store, isDue = true) =>
        () => (store.onBacktrack(() => (isDue = false)), isDue),
    ],
    [
      'deeper than ever before',
      (store, deepest = 0) =>
        () =>
          store.depth >= (deepest = Math.max(deepest, store.depth)),
    ],
  ])('catches a rule that runs only %s, unless it heeds mustRepeat', (_name, makeIsDue) => {
    expect(() => check(withExtraRule(makeIsDue))).toThrow(
      /^the pruning depends on the branches visited before.*\n {2}on one visit: .*\n {2}on another/,
    );
    const heeding =
      (store, isDue = makeIsDue(store)) =>
      () =>
        store.mustRepeat || isDue();
    expect(check(withExtraRule(heeding), { instances: 20 }).models).toBe(80);
  });

  it('passes a rule that depends only on its own branch', () => {
    const everyOther =
      (store, runs = store.reversibleInt(0)) =>
      () => {
        runs.setValue(runs.getValue() + 1);
        return runs.getValue() % 2 === 0;
      };
    expect(check(withExtraRule(everyOther), { logical: false }).models).toBe(50);
  });

  it('catches state that a dropped run leaves half updated', () => {
    const parts = (x, y, z, store) => {
      let isBusy = false;
      const { propagate, ...rest } = withExtraRule(() => () => !isBusy)(x, y, z, store);
      function* run() {
        const isConsistent = propagate();
        const wasBusy = isBusy;
        isBusy = true;
        yield 1;
        isBusy = wasBusy;
        return isConsistent;
      }
      return { ...rest, propagate: () => store.inSteps(run()) };
    };
    expect(() => check(parts)).toThrow(/^the pruning depends on the branches visited before/);
  });

  it('catches a wrong idempotent, and passes a right one', () => {
    const sound = withExtraRule(() => () => true);
    const right = (...variables) => ({ ...sound(...variables), idempotent: true });
    expect(check(right).models).toBe(200);

    const stepwise = (x, y, z, store) => ({
      ...right(x, y, z, store),
      propagate: () =>
        store.setMin(z, store.min(x) + store.min(y)) &&
        store.setMax(x, Math.max(store.max(x) - 1, store.max(z) - store.min(y))),
    });
    expect(() => check(stepwise)).toThrow(/^a propagator is marked idempotent.*\n {2}inference: x/);
    expect(check((...all) => ({ ...stepwise(...all), idempotent: false })).models).toBe(200);
  });

  it('catches pruning that is weaker than claimed', () => {
    expect(() => check(undefined, { consistency: 'bounds' })).toThrow(/^bounds consistency/);
    expect(() => check(undefined, { consistency: 'domain' })).toThrow(/^domain consistency/);
  });

  it('shows the instance, with a seed that repeats it', () => {
    const parts = () => ({ explain() {} });
    const messageOf = (options) => {
      try {
        check(parts, options);
      } catch (error) {
        return error instanceof CheckError && error.message;
      }
    };
    const message = messageOf({});
    expect(message).toMatch(/x0 in \{.*\n {2}sumAtMost\(x: x0, y: x1, z: x2\)/);
    const seed = Number(/seed: (\d+)/.exec(message)[1]);
    expect(messageOf({ seed, instances: 1 })).toBe(message);
  });

  it('refuses domains that are too large, and bad options', () => {
    const build = (model) => model.intVar().lt(0);
    expect(() => checkConstraint(build)).toThrow(/too many assignments/);
    expect(() => checkConstraint(build, { instances: 0 })).toThrow(/instances must be/);
  });
});
