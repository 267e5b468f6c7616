import {
  type IntExpr,
  Model,
  type Objective,
  type Operand,
  type Solution,
  isVariable,
  postOrder,
} from '@tutti-cp/concert';
import { type SolveResult, SolverError, type Status } from '@tutti-cp/solver';

/** Where text goes, such as `process.stdout`. It is given whole lines. */
export interface TextSink {
  write(text: string): unknown;
}

function consoleSink(method: 'log' | 'warn' | 'error'): TextSink {
  return { write: (text: string): void => console[method](text.replace(/\n$/, '')) };
}

/** The model, values, status, clock and streams of a solver, as in ILOG's `IloAlgorithm`. */
export abstract class Algorithm {
  /** @internal The result of the latest solve. */
  protected result: SolveResult | undefined = undefined;
  private extracted: Model | undefined = undefined;
  private hasEnded: boolean = false;
  private clockStart: number = performance.now();
  private readonly sinks: Record<'out' | 'warning' | 'error', TextSink> = {
    out: consoleSink('log'),
    warning: consoleSink('warn'),
    error: consoleSink('error'),
  };

  /** Makes this the model to solve. Workers extract it at the next solve. */
  extract(model: Model): this {
    if (!(model instanceof Model)) throw new SolverError('extract: expected a Model');
    if (model !== this.extracted) this.clear();
    this.extracted = model;
    return this;
  }

  /** Forgets the model and the last result. */
  clear(): this {
    this.requireUsable();
    this.extracted = this.result = undefined;
    return this;
  }

  /** Releases the solver. Any later use throws. */
  end(): void {
    this.hasEnded = true;
  }

  getModel(): Model {
    this.requireUsable();
    if (this.extracted !== undefined) return this.extracted;
    throw new SolverError('the solver has no model: call extract first');
  }

  /** Whether the variable, expression or constraint is a part of the model. */
  isExtracted(expression: IntExpr): boolean {
    this.requireUsable();
    const model = this.extracted;
    if (model === undefined || isVariable(expression)) return !!model && expression.model === model;
    const objectives = model.objectives.map((each: Objective): IntExpr => each.expression);
    return postOrder([...model.constraints, ...objectives]).includes(expression);
  }

  getStatus(): Status {
    this.requireUsable();
    return this.result?.status ?? 'unknown';
  }

  getValue(operand: Operand): number {
    return this.solutionFor('getValue').value(operand);
  }

  getValues(operands: readonly Operand[]): number[] {
    return this.solutionFor('getValues').values(operands);
  }

  /** The same as `getValue`, since all values are integers. */
  getIntValue(operand: Operand): number {
    return this.getValue(operand);
  }

  getIntValues(operands: readonly Operand[]): number[] {
    return this.getValues(operands);
  }

  getObjValue(): number {
    const { objective } = this.solutionFor('getObjValue');
    if (objective === undefined) throw new SolverError('getObjValue: the model has no objective');
    return objective;
  }

  /** The wall-clock seconds since the solver was made, or since `resetTime`. */
  getTime(): number {
    this.requireUsable();
    return (performance.now() - this.clockStart) / 1000;
  }

  resetTime(): this {
    this.requireUsable();
    this.clockStart = performance.now();
    return this;
  }

  printTime(): void {
    this.out().write(`Elapsed time: ${this.getTime().toFixed(2)} s\n`);
  }

  /** Takes the trace and `printTime`. */
  out(): TextSink {
    this.requireUsable();
    return this.sinks.out;
  }

  /** Takes word of trouble that the solve gets over, such as a lost worker. */
  warning(): TextSink {
    this.requireUsable();
    return this.sinks.warning;
  }

  /** For the caller's own use: the solver throws its errors. */
  error(): TextSink {
    this.requireUsable();
    return this.sinks.error;
  }

  setOut(sink: TextSink): this {
    return this.setSink('out', sink);
  }

  setWarning(sink: TextSink): this {
    return this.setSink('warning', sink);
  }

  setError(sink: TextSink): this {
    return this.setSink('error', sink);
  }

  /** @internal Also serves a solve that is winding down after `end`. */
  protected writeLine(stream: 'out' | 'warning', line: string): void {
    this.sinks[stream].write(`${line}\n`);
  }

  /** @internal */
  protected requireUsable(): void {
    if (this.hasEnded) throw new SolverError('this solver has been ended');
  }

  /** @internal */
  protected solutionFor(caller: string): Solution {
    this.requireUsable();
    if (this.result?.solution !== undefined) return this.result.solution;
    throw new SolverError(`${caller}: there is no solution; it needs a solve that found one`);
  }

  private setSink(name: keyof Algorithm['sinks'], sink: TextSink): this {
    this.requireUsable();
    if (typeof sink?.write !== 'function') {
      throw new SolverError(`the ${name} stream must have a write method`);
    }
    this.sinks[name] = sink;
    return this;
  }
}
