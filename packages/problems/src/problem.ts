import type { Goal, Hint, Model, Plugin, Routing, Solution, SolveResult } from '@tutti-cp/all';
import type { AnySolver } from '@tutti-cp/flatzinc';
import type { DecimalMark } from './input/sheet-numbers.js';

/** A format as it is listed. Its reader is loaded only when it is needed. */
export interface FormatEntry {
  /** For `--format`. */
  readonly name: string;
  /** The endings of file names that settle the format, with their dots. */
  readonly endings: readonly string[];
  load(): Promise<FormatModule>;
}

export interface FormatModule {
  readonly format: Format;
}

/** What the user says about a file, beyond what it says itself. */
export interface Settings {
  /** Plugins that may add formats, and the kinds of a saved model or of FlatZinc. Every format takes this. */
  readonly plugins?: readonly Plugin[];
  /** The seconds for reading and solving, since a format may search for a hint. Every format takes this. */
  readonly timeLimit?: number;
  /** What boxes are packed into, as `WxH` or `WxHxD`. */
  readonly container?: string;
  /** Whether boxes may be turned. */
  readonly rotate?: boolean;
  /** Whether they go into as few containers as they can, and not into one. */
  readonly fewest?: boolean;
  /** The room between two boxes, for a saw. */
  readonly kerf?: number;
  /** Whether each box must rest on the floor or on another. */
  readonly supported?: boolean;
  /** The headings of columns, each as `role=heading`. With no heading, no column has that role. */
  readonly column?: readonly string[];
  /** Whether distances in `EUC_2D` keep their decimals. */
  readonly exactDistances?: boolean;
  /** The decimal mark of a sheet whose numbers leave it open. */
  readonly decimal?: DecimalMark;
  /** For a sheet of stops: the most vehicles, what each carries, and the distance that it covers in an hour. */
  readonly vehicles?: number;
  readonly capacity?: number;
  readonly speed?: number;
  /** In a file that holds several, the name of one, or its number from 1. */
  readonly instance?: string;
}

/** What a problem may adjust in a sequential or a parallel solver. */
export type Tunable = Pick<AnySolver, 'setFilterLevel'>;

/** A kind of problem file. */
export interface Format {
  /** The settings that it takes. */
  readonly settings?: readonly (keyof Settings)[];
  /** Whether the text looks like this format. A quick look: `read` finds the faults. */
  recognise(text: string, settings?: Settings): boolean;
  /** A second, looser look, for a text that no format recognises. */
  resembles?(text: string, settings?: Settings): boolean;
  /** Throws an `InputError` for a bad file. Lines end with `\n` alone. */
  read(text: string, settings?: Settings): Problem;
}

/** Rows of cells, with the headings first. */
export type Table = readonly (readonly (string | number | boolean | undefined)[])[];

/** How a file was read. */
export interface Account {
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** What a file asks for. */
export interface Problem {
  readonly model: Model;
  /** The stops and vehicles, where the model has them, so that a program can add constraints of its own. */
  readonly routing?: Routing;
  /** A search that suits the problem. It alternates with the solver's own. */
  readonly goal?: Goal;
  /** A starting point that the file suggests. */
  readonly hint?: Hint;
  /** How the file was read: its columns, units and rounding, and what was passed over. */
  readonly notes?: readonly string[];
  /** The guesses that could change the answer, and other things that the user should know. */
  readonly warnings?: readonly string[];
  /** Adjusts the solver before the search, for instance its filter levels. */
  configure?(solver: Tunable): void;
  /** A value of the model's objective in the file's units, where the two differ. */
  readonly inUnits?: (value: number) => number;
  /** What is reported as the objective, where that is not the model's first. No bound is shown then. */
  readonly measure?: (solution: Solution) => number;
  /** What a result says about the file, where the model is not its exact equivalent. */
  conclude?(result: SolveResult): SolveResult;
  /** What is wrong with the solution by the file's own data, if anything. */
  check(solution: Solution): string | undefined;
  /** The solution in the problem's own terms, for people. */
  describe(solution: Solution): string;
  /** The same as data, for `--json`. */
  toJson(solution: Solution): unknown;
  /** The same for `--csv`. Without it, that has a row for each value of `toJson`. */
  toTable?(solution: Solution): Table;
  /** An SVG document, for `--svg`. Text from the file must be escaped. */
  picture?(solution: Solution): string;
}
