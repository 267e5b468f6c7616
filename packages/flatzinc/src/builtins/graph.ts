import { type Constraint, type Operand, circuit, inverse, subCircuit } from '@tutti-cp/concert';
import { type Builtin, type Builtins, builtin, fromZero, int, varInts } from './builtin.js';

function allFromZero(indices: readonly Operand[], first: number): Operand[] {
  return indices.map((index: Operand): Operand => fromZero(index, first));
}

function tour(constrain: (next: readonly Operand[]) => Constraint): Builtin {
  return builtin([varInts, int], (next: Operand[], first: number): Constraint =>
    constrain(allFromZero(next, first)),
  );
}

/** Each array comes with its first index, which FlatZinc would otherwise lose. */
export const graphBuiltins: Builtins = {
  tutti_circuit: tour(circuit),
  tutti_subcircuit: tour(subCircuit),
  tutti_inverse: builtin(
    [varInts, int, varInts, int],
    (f: Operand[], fFirst: number, invf: Operand[], invfFirst: number): Constraint =>
      inverse(allFromZero(f, invfFirst), allFromZero(invf, fFirst)),
  ),
};
