/** The nodes of an `Evaluator`. Each keeps what it needs to follow one input's change in a few steps. */
import {
  Constraint,
  type ConstraintKind,
  type Domain,
  type ExpressionKind,
  type IntExpr,
  type Operand,
  type ValueOf,
  kinds,
} from '@tutti-cp/concert';

/** The value of an expression: `NaN` where it is undefined. */
export class Cell {
  value: number = NaN;
  /** Greater than that of each input. */
  height: number = 0;
  isQueued: boolean = false;
  /** The values that are no violation, if any is. */
  allowed: Domain | undefined = undefined;
  /** The cells that this is an input of, and its position among their inputs. */
  readonly readers: Cell[] = [];
  readonly slots: number[] = [];

  /** An input has changed, or is changed back. At first each changes from `NaN`. */
  changed(_slot: number, _from: number, _to: number): void {}

  compute(): number {
    return this.value;
  }

  /** The inputs as they are now are those that later changes start from. */
  settle(): void {}
}

/** A weighted sum. */
export class SumCell extends Cell {
  private readonly weights: readonly number[];
  private readonly inputs: readonly Cell[];
  /** A larger term stays out of `total`, where its rounding would outlast it. */
  private readonly largest: number;
  private total: number = 0;
  private undefinedCount: number;
  private hugeCount: number = 0;

  constructor(weights: readonly number[], inputs: readonly Cell[]) {
    super();
    this.weights = weights;
    this.inputs = inputs;
    this.largest = Math.floor(Number.MAX_SAFE_INTEGER / weights.length);
    this.undefinedCount = weights.length;
  }

  override changed(slot: number, from: number, to: number): void {
    const lost = this.weights[slot] * from;
    if (Math.abs(lost) <= this.largest) this.total -= lost;
    else if (Number.isNaN(from)) this.undefinedCount--;
    else this.hugeCount--;
    const gained = this.weights[slot] * to;
    if (Math.abs(gained) <= this.largest) this.total += gained;
    else if (Number.isNaN(to)) this.undefinedCount++;
    else this.hugeCount++;
  }

  override compute(): number {
    if (this.undefinedCount > 0) return NaN;
    return this.hugeCount === 0 ? this.total : this.sumAfresh();
  }

  private sumAfresh(): number {
    const terms = this.inputs.map(({ value }: Cell): number => value);
    return kinds.linear.evaluate({ coefficients: this.weights, terms }, Number);
  }
}

/** `and` and `or`: whether enough of the inputs are true. */
export class QuorumCell extends Cell {
  private missing: number;

  constructor(needed: number) {
    super();
    this.missing = needed;
  }

  override changed(_slot: number, from: number, to: number): void {
    this.missing += (from | 0) - (to | 0);
  }

  override compute(): number {
    return this.missing <= 0 ? 1 : 0;
  }
}

/** Counts how many inputs have each value: `allDifferent`, or with a target `count`. */
export class TallyCell extends Cell {
  private readonly counts: Map<number, number> = new Map();
  private readonly target: Cell | undefined;
  private readonly termCount: number;
  private distinct: number = 1;

  /** The target, if there is one, is the input after the terms. */
  constructor(termCount: number, target?: Cell) {
    super();
    this.termCount = termCount;
    this.target = target;
    this.counts.set(NaN, termCount);
    if (termCount === 0) this.distinct = 0;
  }

  override changed(slot: number, from: number, to: number): void {
    if (slot === this.termCount) return;
    const left = this.countOf(from) - 1;
    this.counts.set(from, left);
    const before = this.countOf(to);
    this.counts.set(to, before + 1);
    this.distinct += (before === 0 ? 1 : 0) - (left === 0 ? 1 : 0);
  }

  override compute(): number {
    const isDefined = this.countOf(NaN) === 0;
    if (this.target === undefined) return isDefined && this.distinct === this.termCount ? 1 : 0;
    return isDefined && !Number.isNaN(this.target.value) ? this.countOf(this.target.value) : NaN;
  }

  private countOf(value: number): number {
    return this.counts.get(value) ?? 0;
  }
}

/** The slot of an input that is no direct operand. Whether it is defined is the meaning's concern. */
const NESTED = -1;

/** Any kind, by its own meaning. That takes constant time for comparisons, elements and arithmetic. */
export class KindCell extends Cell {
  private readonly node: IntExpr;
  /** The cells of its operands, and of those further down that its meaning has asked for. */
  private readonly cells: Map<IntExpr, Cell>;
  private readonly read: ValueOf;
  private undefinedCount: number;

  constructor(node: IntExpr, operands: readonly IntExpr[], cellOf: (operand: IntExpr) => Cell) {
    super();
    this.cells = new Map(operands.map((each: IntExpr): [IntExpr, Cell] => [each, cellOf(each)]));
    this.node = node;
    this.undefinedCount = operands.length;
    this.read = (operand: Operand): number =>
      typeof operand === 'number'
        ? operand
        : (this.cells.get(operand) ?? this.follow(operand, cellOf(operand))).value;
  }

  override changed(slot: number, from: number, to: number): void {
    if (slot === NESTED) return;
    this.undefinedCount += (Number.isNaN(to) ? 1 : 0) - (Number.isNaN(from) ? 1 : 0);
  }

  override compute(): number {
    const { kind, args } = this.node;
    if (this.node instanceof Constraint) {
      return this.undefinedCount === 0 && (kind as ConstraintKind).holds(args, this.read) ? 1 : 0;
    }
    if (this.undefinedCount > 0 && kind !== kinds.conditional) return NaN;
    return (kind as ExpressionKind).evaluate(args, this.read) + 0;
  }

  /**
   * A meaning may read the operands of its operands, such as the origins of a box. One of those can
   * change while the operand between keeps its value, so from the first reading on it is an input.
   */
  private follow(operand: IntExpr, cell: Cell): Cell {
    this.cells.set(operand, cell);
    cell.readers.push(this);
    cell.slots.push(NESTED);
    return cell;
  }
}
