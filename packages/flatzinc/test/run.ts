import { Solver } from '@tutti-cp/solver';
import { outputValues, readFlatZinc, runFlatZinc } from '../src/index.js';

/** What a run prints on standard output. */
export async function run(source, options = {}) {
  const flatZinc = readFlatZinc(source);
  let output = '';
  const write = (text) => (output += text);
  await runFlatZinc(flatZinc, new Solver(flatZinc.model), { write, ...options });
  return output;
}

/** The output variables of each solution, in the order that search finds them. */
export function solutions(source) {
  const flatZinc = readFlatZinc(source);
  const solver = new Solver(flatZinc.model);
  flatZinc.configure(solver);
  return [...solver.solutions({ goal: flatZinc.goal })].map((each) => outputValues(flatZinc, each));
}

/** The line and message of the error that reading throws. */
export function fault(source) {
  try {
    readFlatZinc(source);
  } catch (error) {
    if (error.name !== 'FlatZincError') throw error;
    return `${error.line}: ${error.message}`;
  }
  return 'no error';
}
