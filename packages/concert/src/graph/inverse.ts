import type { Constraint, Operand } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { parameter } from '../parameter.js';
import { GRAPH_PACKAGE } from './circuit.js';

function leadsBack(from: readonly number[], to: readonly number[]): boolean {
  return from.every((j: number, i: number): boolean => j < 0 || j >= to.length || to[j] === i);
}

export const inverseKind = defineConstraint({
  name: 'inverse',
  package: GRAPH_PACKAGE,
  parameters: { f: parameter.operands, invf: parameter.operands },
  holds({ f, invf }, value: ValueOf): boolean {
    const forward = f.map(value);
    const backward = invf.map(value);
    return leadsBack(forward, backward) && leadsBack(backward, forward);
  },
});

/**
 * `f[i] = j` exactly when `invf[j] = i`, for all indices `i` and `j` of the two arrays. Their lengths
 * may differ, and a value that is no index of the other array implies nothing.
 */
export function inverse(f: readonly Operand[], invf: readonly Operand[]): Constraint {
  return inverseKind.create({ f, invf });
}
