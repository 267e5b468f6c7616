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
