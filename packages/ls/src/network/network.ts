import type { Work } from '@tutti-cp/solver';
import { Cells } from './cells.js';
import { type Linear, type Memory, type Node, Op } from './node.js';
import { ALL_LEVELS, LevelQueue } from './queue.js';
import { Violations } from './violations.js';
import type { Edges, Wiring } from './wiring.js';

/**
 * The cells of a node. An element is linked into the list of those that read its current item, so
 * that a change of an item wakes no others. Links are ids, or -1.
 */
const enum Cell {
  Value,
  Sum,
  FirstReader,
  Count,
}
const enum Link {
  Item,
  Previous,
  Next,
  Count,
}

/** A propagation that computes each node this many times is taken for a cycle that does not settle. */
const MAX_ROUNDS = 64;
const START_SLICE = 5000;
/** The steps that take as long as one unit of the engine's work. */
export const STEPS_PER_UNIT: number = 10;

/**
 * A model kept evaluated while its decisions change: the invariants of Michel and Van Hentenryck
 * (Localizer, Constraints 5, 2000). A change visits only the nodes that it reaches, those of the cost
 * first, so that most bad moves are given up before any row is read. It allocates nothing.
 */
export class Network implements Memory {
  readonly nodes: readonly Node[];
  readonly cells: Cells;
  readonly violations: Violations;
  /** The first of the cells that were asked for besides. */
  readonly firstSpare: number;
  /** The nodes computed and edges followed so far, as a measure of work. */
  steps: number = 0;
  /** How often the state that moves start from has changed. */
  commits: number = 0;
  private readonly values: Float64Array;
  private readonly ops: Uint8Array;
  private readonly edges: Edges;
  private readonly queue: LevelQueue;
  private readonly costLevels: number;
  private readonly guide: Node;
  /** Two for each node: the bounds of a clamp, the last index of a table, the range of a histogram. */
  private readonly limits: Float64Array;
  /** Where a node's `entries` start: a table, the ids of inputs or bins, or an element's links and list. */
  private readonly offsets: Int32Array;
  private readonly entries: Float64Array;
  /** The nodes whose change the rows do not know of yet, and their values before. */
  private readonly changed: Int32Array;
  private readonly changes: Float64Array;
  private readonly isChanged: Uint8Array;
  private changedCount: number = 0;

  /** `guide` is the cost that moves are judged by. */
  constructor(wiring: Wiring, guide: Node, spareCells: number) {
    const { nodes, rows } = wiring;
    const count = nodes.length;
    this.nodes = nodes;
    this.guide = guide;
    this.edges = wiring.toNodes;
    this.queue = new LevelQueue(
      wiring.levels,
      wiring.cyclicLevels,
      (id: number): number => this.values[Cell.Count * id],
    );
    this.costLevels = wiring.costLevels;
    this.ops = new Uint8Array(count);
    this.limits = new Float64Array(2 * count);
    this.offsets = new Int32Array(count);
    this.changed = new Int32Array(count);
    this.changes = new Float64Array(count);
    this.isChanged = new Uint8Array(count);
    let [entryCount, cellCount] = [0, Cell.Count * count];
    const tables = new Map<ArrayLike<number> | undefined, number>();
    for (const node of nodes) {
      const { id, op, table } = node;
      this.ops[id] = op;
      this.offsets[id] = tables.get(table) ?? entryCount;
      const size = this.measure(node);
      if (op === Op.Element) {
        this.offsets[id] = cellCount;
        cellCount += Link.Count;
      } else if (this.offsets[id] === entryCount) {
        if (table !== undefined) tables.set(table, entryCount);
        entryCount += size;
      }
    }
    this.entries = new Float64Array(entryCount);
    for (const [table, first] of tables) this.entries.set(table ?? [], first);
    this.firstSpare = cellCount + Violations.EXTRA_CELLS + rows.length;
    this.cells = new Cells(this.firstSpare + spareCells);
    this.values = this.cells.values;
    this.violations = new Violations(rows, wiring.toRows, this.cells, cellCount);
  }

  get cost(): number {
    return this.values[Cell.Count * this.guide.id];
  }

  /** Where in `cells` the value of a node is. */
  static cellOf({ id }: Node): number {
    return Cell.Count * id;
  }

  /** The id of the node whose value is in the cell, or -1. */
  ownerOf(cell: number): number {
    return cell % Cell.Count === Cell.Value && cell < Cell.Count * this.ops.length
      ? (cell / Cell.Count) | 0
      : -1;
  }

  /** Of any node of the graph that is in the network, or is a sum of such. */
  valueOf(node: Node): number {
    if (node.id >= 0) return this.values[Cell.Count * node.id];
    return node.op === Op.Sum ? this.total(node) : node.min;
  }

  /** The linear part of a node of the network. */
  sumOf(node: Node): number {
    return this.values[Cell.Count * node.id + Cell.Sum];
  }

  /** Gives a decision or an output a value. The rest follows at `propagate`. */
  set(id: number, value: number): void {
    const { values, cells, ops, queue } = this;
    const { starts, targets, weights } = this.edges;
    const old = values[Cell.Count * id];
    if (old === value) return;
    cells.write(Cell.Count * id, value);
    if (this.isChanged[id] === 0) {
      this.isChanged[id] = 1;
      this.changed[this.changedCount] = id;
      this.changes[this.changedCount++] = old;
    }
    const end = starts[id + 1];
    this.steps += 1 + end - starts[id];
    for (let edge = starts[id]; edge < end; edge++) {
      const target = targets[edge];
      if (ops[target] === Op.Histogram) {
        this.count(target, old, -weights[edge]);
        this.count(target, value, weights[edge]);
      } else {
        const sum = Cell.Count * target + Cell.Sum;
        cells.write(sum, values[sum] + weights[edge] * (value - old));
        queue.add(target);
      }
    }
    let reader = values[Cell.Count * id + Cell.FirstReader] | 0;
    for (; reader >= 0; reader = values[this.offsets[reader] + Link.Next] | 0) queue.add(reader);
  }

  /** Has a node computed again, whose formula reads spare cells that have changed. */
  wake({ id }: Node): void {
    this.queue.add(id);
  }

  /** Brings all up to date. If the cost passes `limit` or a cycle does not settle, returns false, and only `undo` may follow. */
  propagate(limit: number = Infinity): boolean {
    const most = MAX_ROUNDS * this.ops.length;
    if (!this.drain(this.costLevels, most) || this.cost > limit) return false;
    if (!this.drain(ALL_LEVELS, most)) return false;
    const { changed, changes, changedCount, values } = this;
    for (let i = 0; i < changedCount; i++)
      changes[i] = values[Cell.Count * changed[i]] - changes[i];
    this.steps += this.violations.follow(changed, changes, changedCount) >> 1;
    this.forgetChanges();
    return true;
  }

  /** Goes back to a value of `cells.mark` at which all was up to date; without one, to the last commit. */
  undo(mark: number = 0): void {
    this.queue.clear();
    this.forgetChanges();
    this.cells.restore(mark);
  }

  commit(): void {
    this.commits++;
    this.violations.commit();
    this.cells.mark = 0;
  }

  /** Computes everything afresh, with those values of the decisions. Returns false if a cycle does not settle. */
  *start(decision: (input: Node) => number): Work<boolean> {
    const { nodes, values, violations } = this;
    this.undo();
    for (const node of nodes) {
      const isGiven = node.op === Op.Input && !node.isConstant;
      values[Cell.Count * node.id] = isGiven ? decision(node) : node.op === Op.Input ? node.min : 0;
      values[Cell.Count * node.id + Cell.Sum] = 0;
      values[Cell.Count * node.id + Cell.FirstReader] = -1;
      this.fillEntries(node);
      if ((node.id + 1) % START_SLICE === 0) yield START_SLICE >> 2;
    }
    for (const node of nodes) {
      const { id, op, inputs, weights } = node;
      if (op >= Op.Sum && op <= Op.Element) values[Cell.Count * id + Cell.Sum] = this.total(node);
      if (op >= Op.Sum && op <= Op.Custom) this.queue.add(id);
      for (let i = 0; op === Op.Histogram && i < inputs.length; i++)
        this.count(id, this.valueOf(inputs[i]), weights[i]);
      this.cells.mark = 0;
      if ((id + 1) % START_SLICE === 0) yield START_SLICE >> 2;
    }
    let left = MAX_ROUNDS * nodes.length + START_SLICE;
    for (; left > 0 && !this.drain(ALL_LEVELS, START_SLICE); left -= START_SLICE) {
      this.cells.mark = 0;
      yield START_SLICE >> 1;
    }
    this.undo(this.cells.mark);
    for (const [i, row] of violations.rows.entries()) violations.reset(i, this.total(row));
    this.commit();
    violations.reweigh();
    yield 1 + (nodes.length % START_SLICE) + (violations.rows.length >> 1);
    return left > 0;
  }

  private drain(below: number, most: number): boolean {
    for (let left = most; left > 0; left--) {
      const id = this.queue.take(below);
      if (id < 0) return true;
      this.steps++;
      this.set(id, this.compute(id));
    }
    return false;
  }

  private compute(id: number): number {
    const { values, limits, entries } = this;
    const sum = values[Cell.Count * id + Cell.Sum];
    const first = this.offsets[id];
    switch (this.ops[id] as Op) {
      case Op.Sum:
      case Op.Bin:
        return sum;
      case Op.Clamp:
        return sum < limits[2 * id]
          ? limits[2 * id]
          : sum > limits[2 * id + 1]
            ? limits[2 * id + 1]
            : sum;
      case Op.AtMost:
        return sum <= 0 ? 1 : 0;
      case Op.Zero:
        return sum === 0 ? 1 : 0;
      case Op.Abs:
        return Math.abs(sum);
      case Op.Lookup:
        return entries[first + this.indexOf(id, sum)];
      case Op.Element:
        return this.follow(
          id,
          entries[this.offsets[limits[2 * id] | 0] + this.indexOf(id, sum)] | 0,
        );
      case Op.Max: {
        let max = -Infinity;
        for (let at = first + (limits[2 * id + 1] | 0); at >= first; at--) {
          const value = values[Cell.Count * (entries[at] | 0)];
          if (value > max) max = value;
        }
        return max;
      }
      case Op.Times:
        return (
          values[Cell.Count * (entries[first] | 0)] * values[Cell.Count * (entries[first + 1] | 0)]
        );
      default:
        this.steps += this.nodes[id].effort;
        return this.nodes[id].formula?.(this) ?? 0;
    }
  }

  private indexOf(id: number, sum: number): number {
    const last = this.limits[2 * id + 1];
    return (sum < 0 ? 0 : sum > last ? last : sum) | 0;
  }

  /** Makes the element a reader of the item, and of no other. Returns the item's value. */
  private follow(element: number, item: number): number {
    const { values, cells, offsets } = this;
    const links = offsets[element];
    const old = values[links + Link.Item] | 0;
    if (old !== item) {
      const previous = values[links + Link.Previous] | 0;
      const next = values[links + Link.Next] | 0;
      if (previous >= 0) cells.write(offsets[previous] + Link.Next, next);
      else if (old >= 0) cells.write(Cell.Count * old + Cell.FirstReader, next);
      if (next >= 0) cells.write(offsets[next] + Link.Previous, previous);
      const first = values[Cell.Count * item + Cell.FirstReader] | 0;
      if (first >= 0) cells.write(offsets[first] + Link.Previous, element);
      if (previous >= 0) cells.write(links + Link.Previous, -1);
      cells.write(links + Link.Next, first);
      cells.write(links + Link.Item, item);
      cells.write(Cell.Count * item + Cell.FirstReader, element);
      this.steps += 2;
    }
    return values[Cell.Count * item];
  }

  private count(histogram: number, value: number, weight: number): void {
    const least = this.limits[2 * histogram];
    if (value < least || value > this.limits[2 * histogram + 1]) return;
    const bin = this.entries[this.offsets[histogram] + ((value - least) | 0)] | 0;
    if (bin < 0) return;
    const sum = Cell.Count * bin + Cell.Sum;
    this.cells.write(sum, this.values[sum] + weight);
    this.queue.add(bin);
  }

  private forgetChanges(): void {
    while (this.changedCount > 0) this.isChanged[this.changed[--this.changedCount]] = 0;
  }

  private total({ inputs, weights, constant }: Linear): number {
    let total = constant;
    for (let i = 0; i < inputs.length; i++) total += weights[i] * this.valueOf(inputs[i]);
    return total;
  }

  /** Sets the node's limits, and returns the number of its entries. */
  private measure({ id, op, min, max, table, source, inputs, bins }: Node): number {
    let [low, high] = op === Op.Clamp ? [min, max] : [0, -1];
    if (op === Op.Lookup) high = (table?.length ?? 0) - 1;
    else if (op === Op.Element) [low, high] = [source?.id ?? 0, (source?.inputs.length ?? 0) - 1];
    else if (op === Op.Max || op === Op.Times || op === Op.List) high = inputs.length - 1;
    else if (bins !== undefined) {
      [low, high] = [Infinity, -Infinity];
      for (const value of bins.keys()) [low, high] = [Math.min(low, value), Math.max(high, value)];
    }
    this.limits[2 * id] = low;
    this.limits[2 * id + 1] = high;
    return op === Op.Clamp ? 0 : Math.max(0, high - low + 1);
  }

  private fillEntries({ id, op, inputs, bins }: Node): void {
    const { entries, limits } = this;
    const first = this.offsets[id];
    if (op === Op.Element) this.values.fill(-1, first, first + Link.Count);
    else if (op === Op.Max || op === Op.Times || op === Op.List)
      for (const [i, input] of inputs.entries()) entries[first + i] = input.id;
    else if (bins !== undefined) {
      entries.fill(-1, first, first + limits[2 * id + 1] - limits[2 * id] + 1);
      for (const [value, bin] of bins) entries[first + value - limits[2 * id]] = bin.id;
    }
  }
}
