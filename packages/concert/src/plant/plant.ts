/** A scheduling model as operations, each of which is done in one of its modes. */
import type { Constraint, IntExpr } from '../expression.js';
import type { IntVar } from '../variable.js';
import type { Hours } from './hours.js';
import type { SequenceArgs } from './sequence-kind.js';

/** A task of a mode on a machine, or with an amount on a pool or a stock. */
export interface Use {
  readonly resource: number;
  /** Its index among the resource's tasks. */
  readonly task: number;
  readonly amount: number;
}

/** A stock changes at this time after the start, or after the end. */
export interface StockUse extends Use {
  readonly offset: number;
  readonly isAtEnd: boolean;
}

export class Mode {
  readonly operation: Operation;
  /** Absent for the only mode of an operation that has no choice. */
  readonly presence: IntVar | undefined;
  /** Its duration without breaks; `NaN` until something says. */
  work: number = NaN;
  /** The limits of its start, its end and its duration. */
  release: number = -Infinity;
  lastStart: number = Infinity;
  deadline: number = Infinity;
  longest: number = Infinity;
  isPossible: boolean = true;
  /** Besides the operation's own, the variables that have its start and its duration. */
  start: IntVar | undefined = undefined;
  duration: IntVar | undefined = undefined;
  readonly machines: Use[] = [];
  readonly pools: Use[] = [];
  readonly stocks: StockUse[] = [];
  readonly calendars: Hours[] = [];

  constructor(operation: Operation, presence: IntVar | undefined) {
    this.operation = operation;
    this.presence = presence;
  }
}

/** A mere point in time is an operation of no duration. */
export class Operation {
  readonly index: number;
  readonly start: IntVar;
  duration: IntVar | undefined = undefined;
  /** Absent unless it is optional. */
  presence: IntVar | undefined = undefined;
  mayBeAbsent: boolean = false;
  modes: Mode[] = [new Mode(this, undefined)];

  constructor(index: number, start: IntVar) {
    this.index = index;
    this.start = start;
  }
}

/** `offset` after the start of an operation, or after its end. */
export interface Moment {
  readonly operation: Operation;
  readonly isEnd: boolean;
  readonly offset: number;
}

/** The operation starts at that moment or later, if both are present. */
export interface Precedence extends Moment {
  readonly follower: Operation;
}

/** `weight` times the latest of the moments that are present and of `floor`. */
export interface Lateness {
  readonly term: IntExpr;
  readonly weight: number;
  readonly floor: number;
  readonly moments: readonly Moment[];
}

export interface Pool {
  readonly capacity: number;
  /** The tasks at fixed times, as start, end and demand. */
  readonly fixed: (readonly [number, number, number])[];
}

export interface Stock {
  readonly initial: number;
  readonly min: number;
  readonly max: number;
  /** The changes at fixed times, as time and amount. */
  readonly fixed: (readonly [number, number])[];
}

export class Plant {
  /** Once it has been read, each comes after all that it must follow in `order`. */
  readonly operations: Operation[] = [];
  order: readonly Operation[] = [];
  precedences: Precedence[] = [];
  /** For each machine, its sequence if it has one. */
  readonly machines: (SequenceArgs | undefined)[] = [];
  readonly pools: Pool[] = [];
  readonly stocks: Stock[] = [];
  /** The constraints that none of this stands for. */
  readonly others: Constraint[] = [];
  /** What each variable of an operation says. */
  readonly byStart: Map<IntExpr, Operation> = new Map();
  readonly byDuration: Map<IntExpr, Operation> = new Map();
  readonly byPresence: Map<IntExpr, Operation> = new Map();
  readonly modeOf: Map<IntExpr, Mode> = new Map();

  operationAt(start: IntVar): Operation {
    let operation = this.byStart.get(start);
    if (operation !== undefined) return operation;
    this.operations.push((operation = new Operation(this.operations.length, start)));
    this.byStart.set(start, operation);
    return operation;
  }
}
