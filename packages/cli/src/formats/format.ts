import type { Goal, Hint, Model, Solution, SolveResult } from '@tutti-cp/all';
import type { AnySolver } from '@tutti-cp/flatzinc';

/** Formats by their names for `--format`. A reader is loaded only when it is needed. */
export type FormatTable = Readonly<Record<string, FormatEntry>>;

interface FormatEntry {
  /** The endings of file names that settle the format, in lower case. */
  readonly endings: readonly string[];
  load(): Promise<FormatModule>;
}

export interface FormatModule {
  readonly format: Format;
}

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
  /** What the user should know about how the file was taken. */
  readonly warnings?: readonly string[];
  /** Adjusts the solver before the search, for instance its filter levels. */
  configure?(solver: AnySolver): void;
  /** What a result says about the file, where the model is not its exact equivalent. */
  conclude?(result: SolveResult): SolveResult;
  /** What is wrong with the solution by the file's own data, if anything. */
  check(solution: Solution): string | undefined;
  /** The solution in the problem's own terms, for people. */
  describe(solution: Solution): string;
  /** The same as data, for `--json`. */
  toJson(solution: Solution): unknown;
  /** An SVG document, for `--svg`. Text from the file must be escaped. */
  picture?(solution: Solution): string;
}
