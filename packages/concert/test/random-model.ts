/** Random expressions, each with its meaning written out separately over exact integers. */
import fc from 'fast-check';
import * as cp from '../src/index.js';

export const VARIABLES = 3;
export const assignments = fc.array(fc.integer({ min: -3, max: 3 }), {
  minLength: VARIABLES,
  maxLength: VARIABLES,
});

/** `meaning` gives null where the expression is undefined, and 0n or 1n for a constraint. */
const recipe = (build, meaning) => ({ build, meaning });
const bit = (truth) => (truth ? 1n : 0n);

/** An operator that is undefined, or false, as soon as an operand is undefined. */
const strict = (whenUndefined, operands, build, meaning) =>
  operands.map((parts) =>
    recipe(
      (x) => build(parts.map((part) => part.build(x))),
      (values) => {
        const known = parts.map((part) => part.meaning(values));
        return known.includes(null) ? whenUndefined : meaning(known);
      },
    ),
  );
const integer = (operands, build, meaning) => strict(null, operands, build, meaning);
const truth = (operands, build, meaning) => strict(0n, operands, build, (v) => bit(meaning(v)));
const several = (part, minLength = 0) => fc.array(part, { minLength, maxLength: 3 });
const total = (values) => values.reduce((a, b) => a + b, 0n);

export const { expression, constraint } = fc.letrec((tie) => {
  const [int, bool] = [tie('expression'), tie('constraint')];
  const [one, two] = [fc.tuple(int), fc.tuple(int, int)];
  const depth = { maxDepth: 6, depthSize: 'medium', depthIdentifier: 'node' } as const;
  const variable = fc.nat(VARIABLES - 1).map((i) =>
    recipe(
      (x) => x[i],
      (values) => BigInt(values[i]),
    ),
  );
  return {
    expression: fc.oneof(
      depth,
      variable,
      fc.integer({ min: -3, max: 3 }).map((k) =>
        recipe(
          () => cp.constant(k),
          () => BigInt(k),
        ),
      ),
      bool,
      integer(
        two,
        ([a, b]) => a.plus(b),
        ([a, b]) => a + b,
      ),
      integer(
        two,
        ([a, b]) => a.minus(b),
        ([a, b]) => a - b,
      ),
      integer(
        two,
        ([a, b]) => a.times(b),
        ([a, b]) => a * b,
      ),
      integer(
        two,
        ([a, b]) => a.div(b),
        ([a, b]) => (b === 0n ? null : a / b),
      ),
      integer(
        two,
        ([a, b]) => a.mod(b),
        ([a, b]) => (b === 0n ? null : a % b),
      ),
      integer(
        fc.tuple(variable, variable),
        ([a, b]) => a.pow(b),
        ([a, b]) => (b >= 0n ? a ** b : a === 0n ? null : 1n / a ** -b),
      ),
      integer(
        one,
        ([a]) => a.abs(),
        ([a]) => (a < 0n ? -a : a),
      ),
      integer(
        one,
        ([a]) => a.negate(),
        ([a]) => -a,
      ),
      integer(several(int), cp.sum, total),
      integer(
        two,
        (terms) => cp.scalarProduct([2, -3], terms),
        ([a, b]) => 2n * a - 3n * b,
      ),
      integer(several(int, 1), cp.min, (v) => v.reduce((a, b) => (a < b ? a : b))),
      integer(several(int, 1), cp.max, (v) => v.reduce((a, b) => (a > b ? a : b))),
      integer(
        several(int, 1),
        ([i, ...items]) => cp.element(items, i),
        ([i, ...items]) => items[i] ?? null,
      ),
      integer(
        several(int, 1),
        ([t, ...terms]) => cp.count(terms, t),
        ([t, ...v]) => total(v.map((a) => bit(a === t))),
      ),
      fc.tuple(bool, int, int).map(([condition, yes, no]) =>
        recipe(
          (x) => cp.conditional(condition.build(x), yes.build(x), no.build(x)),
          (values) => (condition.meaning(values) === 1n ? yes : no).meaning(values),
        ),
      ),
    ),
    constraint: fc.oneof(
      depth,
      truth(
        fc.tuple(variable),
        ([a]) => a.in([-2, 0, 1]),
        ([a]) => [-2n, 0n, 1n].includes(a),
      ),
      truth(
        two,
        ([a, b]) => a.eq(b),
        ([a, b]) => a === b,
      ),
      truth(
        two,
        ([a, b]) => a.ne(b),
        ([a, b]) => a !== b,
      ),
      truth(
        two,
        ([a, b]) => a.lt(b),
        ([a, b]) => a < b,
      ),
      truth(
        two,
        ([a, b]) => a.le(b),
        ([a, b]) => a <= b,
      ),
      truth(
        two,
        ([a, b]) => a.gt(b),
        ([a, b]) => a > b,
      ),
      truth(
        two,
        ([a, b]) => a.ge(b),
        ([a, b]) => a >= b,
      ),
      truth(several(int), cp.allDifferent, (v) => v.every((a, i) => v.indexOf(a) === i)),
      truth(several(bool), cp.and, (v) => !v.includes(0n)),
      truth(several(bool), cp.or, (v) => v.includes(1n)),
      truth(several(bool), cp.xor, (v) => total(v) % 2n === 1n),
      truth(
        fc.tuple(bool),
        ([a]) => cp.not(a),
        ([a]) => a === 0n,
      ),
      truth(
        fc.tuple(bool, bool),
        ([a, b]) => a.implies(b),
        ([a, b]) => a <= b,
      ),
      truth(
        fc.tuple(bool, bool),
        ([a, b]) => a.iff(b),
        ([a, b]) => a === b,
      ),
    ),
  };
});
