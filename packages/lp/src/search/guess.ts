import { Constraint, type IntVar } from '@tutti-cp/concert';
import type { Sum, Variable } from '@tutti-cp/solver';
import { positive } from '@tutti-cp/solver/linear';
import type { Builder } from '../rows/builder.js';

/** At the root, rounds the values of the columns to values of the model's variables. */
export function guessFrom(
  { extraction, columns, encodings }: Builder,
  values: Float64Array,
): number[] {
  const { model, store } = extraction;
  function relaxed(variable: Variable): number {
    if (variable !== positive(variable)) return 0 - relaxed(positive(variable));
    const column = columns.find(variable);
    return store.isFixed(variable)
      ? store.min(variable)
      : column === undefined
        ? NaN
        : values[column];
  }
  const valueOf = ({ variables, coefficients, constant }: Sum): number =>
    variables.reduce(
      (total: number, variable: Variable, i: number): number =>
        total + coefficients[i] * relaxed(variable),
      constant,
    );
  store.shouldPause(2 * model.variables.length + (values.length >> 1));
  return model.variables.map((each: IntVar): number => {
    const sum = extraction.sum(each);
    const [variable] = sum.variables;
    const isOne = sum.variables.length === 1 && !(each instanceof Constraint);
    const likeliest = (isOne ? encodings.get(positive(variable))?.likeliest(valueOf) : NaN) ?? NaN;
    if (Number.isNaN(likeliest)) return Math.round(valueOf(sum)) + 0;
    return (
      sum.constant +
      sum.coefficients[0] * (variable === positive(variable) ? likeliest : -likeliest)
    );
  });
}
