import type { Goal, Model, Solution, Solver } from '@tutti-cp/all';

/** A kind of problem file. */
export interface Format {
  /** Whether the text looks like this format. A quick look: `read` finds the faults. */
  recognise(text: string): boolean;
  /** Throws an `InputError` for a bad file. Lines end with `\n` alone. */
  read(text: string): Problem;
}

/** What a file asks for. */
export interface Problem {
  readonly model: Model;
  /** A search that suits the problem. It alternates with the solver's own. */
  readonly goal?: Goal;
  /** A starting point that the file suggests. */
  readonly hint?: Hint;
  /** What is wrong with the solution by the file's own data, if anything. */
  check(solution: Solution): string | undefined;
  /** The solution in the problem's own terms, for people. */
  describe(solution: Solution): string;
  /** The same as data, for `--json`. */
  toJson(solution: Solution): unknown;
  /** An SVG document, for `--svg`. Text from the file must be escaped. */
  picture?(solution: Solution): string;
}

type Hint = NonNullable<Parameters<Solver['solve']>[0]>['hint'];
