/** Ways to measure how far apart two solutions are. */
import { type IntExpr, type Operand, type Solution, sum } from '@tutti-cp/concert';
import { asExpression, remembering } from '@tutti-cp/concert/structure';

/** How far apart two solutions are. */
export interface Distance {
  between(a: Solution, b: Solution): number;
  /** The same as an expression: how far the model's variables are from the solution. */
  from(solution: Solution): IntExpr;
}

/** A distance that is a sum with a term for each operand, given the values in both solutions. */
function summed(
  given: readonly Operand[],
  measure: (a: readonly number[], b: readonly number[], i: number) => number,
  express: (operands: readonly IntExpr[], values: readonly number[], i: number) => Operand,
): Distance {
  const operands = given.map(asExpression);
  const valuesIn = remembering((solution: Solution): number[] => solution.values(operands));
  return {
    between(a: Solution, b: Solution): number {
      const first = valuesIn(a);
      const second = valuesIn(b);
      let total = 0;
      for (let i = 0; i < operands.length; i++) total += measure(first, second, i);
      return total;
    },
    from: (solution: Solution): IntExpr =>
      sum(
        operands.map((_: IntExpr, i: number): Operand => express(operands, valuesIn(solution), i)),
      ),
  };
}

/** How many of the operands have different values. */
export function hamming(operands: readonly Operand[]): Distance {
  return summed(
    operands,
    (a: readonly number[], b: readonly number[], i: number): number => Number(a[i] !== b[i]),
    (x: readonly IntExpr[], values: readonly number[], i: number): Operand => x[i].ne(values[i]),
  );
}

/** The sum of the absolute differences. */
export function manhattan(operands: readonly Operand[]): Distance {
  return summed(
    operands,
    (a: readonly number[], b: readonly number[], i: number): number => Math.abs(a[i] - b[i]),
    (x: readonly IntExpr[], values: readonly number[], i: number): Operand =>
      x[i].minus(values[i]).abs(),
  );
}

/** How many edges of one tour the other takes in neither direction. `next` are the successors. */
export function edges(next: readonly Operand[]): Distance {
  return summed(
    next,
    (a: readonly number[], b: readonly number[], i: number): number =>
      Number(b[i] !== a[i] && b[a[i]] !== i),
    (x: readonly IntExpr[], values: readonly number[], i: number): Operand =>
      x[i].ne(values[i]).and(x[values[i]].ne(i)),
  );
}

/** How many pairs of starts are in a different order. Only those of one group make pairs. */
export function order(...groups: readonly (readonly Operand[])[]): Distance {
  const restOfGroup = groups.flatMap((group: readonly Operand[]): number[] =>
    group.map((_: Operand, i: number): number => group.length - i),
  );
  return summed(
    groups.flat(),
    (a: readonly number[], b: readonly number[], i: number): number => {
      let swapped = 0;
      for (let j = i + 1; j < i + restOfGroup[i]; j++)
        swapped += Number(a[i] <= a[j] !== b[i] <= b[j]);
      return swapped;
    },
    (x: readonly IntExpr[], values: readonly number[], i: number): Operand =>
      sum(
        x
          .slice(i + 1, i + restOfGroup[i])
          .map((later: IntExpr, k: number): Operand =>
            values[i] <= values[i + 1 + k] ? x[i].gt(later) : x[i].le(later),
          ),
      ),
  );
}
