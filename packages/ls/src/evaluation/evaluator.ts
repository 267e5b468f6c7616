import {
  type Constraint,
  Domain,
  type IntExpr,
  type IntVar,
  type Operand,
  kinds,
  operandsOf,
} from '@tutti-cp/concert';
import {
  type Definitions,
  LinearForm,
  isTour,
  nodesUnder,
  structureOf,
} from '@tutti-cp/concert/structure';
import type { Work } from '@tutti-cp/solver';
import { Cell, KindCell, QuorumCell, SumCell, TallyCell } from './cells.js';
import { TourCell } from './tour-cell.js';

const TRUE_ONLY: Domain = Domain.range(1, 1);
const ANY_VALUE: Domain = Domain.range(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);

/**
 * The part of a model that its decision variables determine, kept evaluated while they change: the
 * invariants of Michel and Van Hentenryck (Localizer, Constraints 5, 2000). A change visits only the
 * expressions that it reaches, lowest first.
 */
export class Evaluator {
  /** The checkable constraints that are false, and the variables that are outside their domains. */
  violations: number = 0;
  /** The changes of cells so far, as a measure of work. */
  steps: number = 0;
  private readonly cells: Map<Operand, Cell> = new Map();
  private readonly variables: Cell[] = [];
  private objective: Cell | undefined = undefined;
  private readonly queues: Cell[][] = [[]];
  private queued: number = 0;
  /** The changes since the last `commit` or `undo`. */
  private readonly changedCells: Cell[] = [];
  private readonly oldValues: number[] = [];

  /** `values` has those of the decision variables, by their indices in the model. */
  static *of(
    definitions: Definitions,
    values: ArrayLike<number>,
    checked: readonly Constraint[],
  ): Work<Evaluator> {
    const { model, meanings } = definitions;
    const { cost } = structureOf(model);
    const evaluator = new Evaluator();
    for (const variable of model.variables) {
      if (!definitions.decisions.has(variable)) continue;
      evaluator.bind(variable, constantCell(values[variable.index]));
      yield 4;
    }
    for (const [variable, meaning] of meanings)
      evaluator.bind(variable, yield* evaluator.copyOf(meaning));
    for (const each of checked) evaluator.require(yield* evaluator.copyOf(each), TRUE_ONLY);
    if (yield* definitions.determines(cost)) {
      evaluator.require((evaluator.objective = yield* evaluator.copyOf(cost)), ANY_VALUE);
    }
    return evaluator;
  }

  /** `-Infinity` if the decision variables do not determine it, and `Infinity` if it is undefined. */
  get cost(): number {
    const value = this.objective?.value ?? -Infinity;
    return Number.isNaN(value) ? Infinity : value;
  }

  /** The value of a known variable, by its index. */
  valueOf(variable: number): number {
    return this.variables[variable].value;
  }

  /** Changes a decision variable. The rest follows at `propagate`. */
  set(variable: number, value: number): void {
    this.update(this.variables[variable], value);
  }

  propagate(): void {
    for (let height = 1; this.queued > 0; height++) {
      const queue = this.queues[height];
      for (let cell = queue.pop(); cell !== undefined; cell = queue.pop()) {
        this.queued--;
        cell.isQueued = false;
        this.update(cell, cell.compute());
      }
    }
  }

  /** Takes back the propagated changes. */
  undo(): void {
    for (let i = this.changedCells.length - 1; i >= 0; i--) {
      this.assign(this.changedCells[i], this.oldValues[i]);
    }
    this.commit();
  }

  /** Keeps them. */
  commit(): void {
    for (let cell = this.changedCells.pop(); cell !== undefined; cell = this.changedCells.pop()) {
      this.oldValues.pop();
      for (const reader of cell.readers) reader.settle();
    }
  }

  private update(cell: Cell, value: number): void {
    if (Object.is(cell.value, value)) return;
    this.steps++;
    this.changedCells.push(cell);
    this.oldValues.push(cell.value);
    this.assign(cell, value);
    for (const reader of cell.readers) {
      if (reader.isQueued) continue;
      reader.isQueued = true;
      this.queues[reader.height].push(reader);
      this.queued++;
    }
  }

  private assign(cell: Cell, value: number): void {
    const { readers, slots, allowed, value: old } = cell;
    cell.value = value;
    if (allowed !== undefined)
      this.violations += Number(allowed.has(old)) - Number(allowed.has(value));
    for (let i = 0; i < readers.length; i++) readers[i].changed(slots[i], old, value);
  }

  private bind(variable: IntVar, cell: Cell): void {
    this.cells.set(variable, (this.variables[variable.index] = cell));
    this.require(cell, variable.domain);
  }

  private require(cell: Cell, allowed: Domain): void {
    cell.allowed = allowed;
    if (!allowed.has(cell.value)) this.violations++;
  }

  /** A cell of its own, which can be given its own allowed values. */
  private *copyOf(given: IntExpr | LinearForm): Work<Cell> {
    const { coefficients, terms } =
      given instanceof LinearForm ? given.args() : { coefficients: [1], terms: [given] };
    const isNew = (node: IntExpr): boolean => !this.cells.has(node);
    for (const term of terms) {
      for (const node of typeof term === 'number' ? [] : yield* nodesUnder(term, isNew)) {
        this.cells.set(node, this.build(node));
        yield 16;
      }
    }
    yield 8 * terms.length;
    return this.sumOf(coefficients, terms);
  }

  private build(node: IntExpr): Cell {
    if (kinds.linear.matches(node)) {
      return this.sumOf(node.args.coefficients, node.args.terms);
    }
    if (kinds.and.matches(node) || kinds.or.matches(node)) {
      const { operands } = node.args;
      return this.connect(new QuorumCell(node.kind === kinds.or ? 1 : operands.length), operands);
    }
    if (kinds.allDifferent.matches(node)) {
      return this.connect(new TallyCell(node.args.terms.length), node.args.terms);
    }
    if (kinds.count.matches(node)) {
      const { terms, target } = node.args;
      return this.connect(new TallyCell(terms.length, this.cellOf(target)), [...terms, target]);
    }
    const hasLoads = kinds.routes.matches(node) && node.args.loads !== undefined;
    if (isTour(node) && node.args.next.length > 1 && !hasLoads) {
      return this.connect(new TourCell(node), node.args.next);
    }
    const operands = operandsOf(node);
    const cellOf = (operand: IntExpr): Cell => this.cellOf(operand);
    return this.connect(new KindCell(node, operands, cellOf), operands);
  }

  private sumOf(weights: readonly number[], terms: readonly Operand[]): Cell {
    const inputs = terms.map((term: Operand): Cell => this.cellOf(term));
    return this.connect(new SumCell(weights, inputs), terms);
  }

  private cellOf(operand: Operand): Cell {
    return typeof operand === 'number' ? constantCell(operand) : (this.cells.get(operand) as Cell);
  }

  private connect(cell: Cell, operands: readonly Operand[]): Cell {
    for (const [slot, operand] of operands.entries()) {
      const input = this.cellOf(operand);
      input.readers.push(cell);
      input.slots.push(slot);
      cell.height = Math.max(cell.height, input.height + 1);
      cell.changed(slot, NaN, input.value);
    }
    if (cell.height === this.queues.length) this.queues.push([]);
    cell.value = cell.compute();
    cell.settle();
    return cell;
  }
}

function constantCell(value: number): Cell {
  const cell = new Cell();
  cell.value = value;
  return cell;
}
