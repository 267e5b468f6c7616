/** What workers are told about a solve. All of it is JSON. */

export type Json = null | boolean | number | string | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json;
}

/** An expression or goal: its kind, form or definition, and what it is made from. */
export interface Entry {
  readonly sort: 'expression' | 'goal' | 'definition';
  readonly name: string;
  readonly args: Json;
}

/** A value that may hold expressions and goals. Each entry refers only to earlier ones. */
export interface Parcel {
  readonly entries: readonly Entry[];
  readonly value: Json;
}

export interface PluginName {
  readonly name: string;
  /** Where a worker that lacks the plugin imports it from. */
  readonly module?: string;
}

/** All that an extraction depends on. */
export interface Problem {
  /** The JSON text of the model, which crosses much faster than the objects would. */
  readonly model: string;
  readonly plugins: readonly PluginName[];
  /** Pairs of a constraint or the name of a kind, and its filter level. */
  readonly filterLevels: Parcel;
}

/** Whether a solve wants the best solution (or any, with no objective), all of them, or their number. */
export type SolveMode = 'best' | 'all' | 'count';

/** How one worker is to search. */
export interface Job {
  readonly mode: SolveMode;
  /** The options of its search. */
  readonly options: Parcel;
  /** True if the coordinator must see each solution even to count it. */
  readonly needsValues: boolean;
  readonly exchangesClauses: boolean;
  /** The most glue that an exchanged clause may have. */
  readonly maxGlue?: number;
  /** When its open nodes may have come to this many bytes, they go to the coordinator. */
  readonly nodeBytes?: number;
}
