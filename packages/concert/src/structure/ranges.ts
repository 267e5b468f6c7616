import type { Range } from '../domain.js';
import { Constraint, type IntExpr, type Operand } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { operandsOf, postOrder } from '../traversal.js';
import { type IntVar, isVariable } from '../variable.js';
import { type RangeStore, rangeRuleOf } from './range-rules.js';

/** How often a finite range may narrow. It could crawl for ever, and to stop early is sound. */
const MAX_CHANGES = 32;
/** A node with more operands waits until the others have settled. */
const LONG = 64;

/**
 * For each subject, a range that holds its value in every assignment that meets the constraints; or
 * nothing, if there is no such assignment. Unlike a solver it knows no largest integer: `declared` may
 * give a variable a wider range than its domain, up to infinity. This is interval propagation over
 * expression trees (Benhamou et al., ICLP 1999).
 */
export function propagateRanges(
  constraints: readonly Constraint[],
  subjects: readonly IntExpr[],
  declared: ReadonlyMap<IntVar, Range> = new Map(),
): Range[] | undefined {
  const network = new Network(declared);
  network.add(constraints, subjects);
  return network.rangesOf(subjects);
}

interface Entry {
  readonly node: IntExpr;
  readonly parents: Entry[];
  readonly arity: number;
  range: Range;
  /** Whether an expression is known to have a value. Only then does its range bind its operands. */
  isDefined: boolean;
  changes: number;
}

export class Network implements RangeStore {
  isEmpty: boolean = false;
  /** The operands that it has looked at, and the number at which it stops propagating. */
  work: number = 0;
  end: number = Infinity;
  private readonly declared: ReadonlyMap<IntVar, Range>;
  private readonly entries: Map<Operand, Entry> = new Map();
  /** A queue, since a set keeps the order in which members were added. */
  private readonly waiting: Set<Entry> = new Set();
  /** While values are tried: the entries that have changed, as they were before. */
  private trial: Map<Entry, Entry> | undefined = undefined;

  constructor(declared: ReadonlyMap<IntVar, Range>) {
    this.declared = declared;
  }

  add(constraints: readonly Constraint[], subjects: readonly IntExpr[]): void {
    const { entries, waiting } = this;
    const isNew = (node: IntExpr): boolean => !entries.has(node);
    for (const node of postOrder([...constraints, ...subjects], isNew)) {
      const range = this.initialRange(node);
      const operands = operandsOf(node);
      const isDefined = !node.partial;
      const entry = { node, parents: [], arity: operands.length, range, isDefined, changes: 0 };
      for (const operand of operands) entries.get(operand)?.parents.push(entry);
      entries.set(node, entry);
      waiting.add(entry);
    }
    for (const constraint of constraints) this.narrow(constraint, 1, 1);
    this.propagate();
  }

  rangesOf(subjects: readonly IntExpr[]): Range[] | undefined {
    return this.isEmpty ? undefined : subjects.map((each: IntExpr): Range => this.of(each));
  }

  of(operand: Operand): Range {
    if (typeof operand === 'number') return [operand, operand];
    return this.entries.get(operand)?.range ?? this.initialRange(operand);
  }

  trueConstraints(): Constraint[] {
    const isTrue = (node: Operand): node is Constraint =>
      node instanceof Constraint && this.of(node)[0] === 1;
    return [...this.entries.keys()].filter(isTrue);
  }

  narrow(operand: Operand, low: number, high: number): void {
    const [min, max] = this.of(operand);
    const entry = this.entries.get(operand);
    if (low > max || high < min || low > high) this.isEmpty = true;
    if (entry === undefined || this.isEmpty || !(low > min || high < max)) return;
    const closes = (low > min && min === -Infinity) || (high < max && max === Infinity);
    if (++this.changing(entry).changes > MAX_CHANGES && !closes) return;
    entry.range = [low > min ? low + 0 : min, high < max ? high + 0 : max];
    this.waiting.add(entry);
    for (const parent of entry.parents) this.waiting.add(parent);
  }

  /** Narrows a variable however often it has changed, and propagates. */
  restrict(variable: IntVar, [min, max]: Range): void {
    (this.entries.get(variable) as Entry).changes = 0;
    this.narrow(variable, min, max);
    this.propagate();
  }

  /** Whether the variable cannot lie in the range. It leaves all as it was. */
  refutes(variable: IntVar, [min, max]: Range): boolean {
    const trial = (this.trial = new Map<Entry, Entry>());
    this.narrow(variable, min, max);
    this.propagate();
    const isRefuted = this.isEmpty;
    for (const [entry, before] of trial) Object.assign(entry, before);
    this.trial = undefined;
    this.isEmpty = false;
    return isRefuted;
  }

  private propagate(): void {
    const long = new Set<Entry>();
    for (const entry of this.waiting) {
      this.waiting.delete(entry);
      if (entry.arity > LONG && this.waiting.size > 0) long.add(entry);
      else if (!this.isEmpty && this.work <= this.end) this.revise(entry);
      if (this.waiting.size > 0) continue;
      for (const each of long) if (!this.isEmpty && this.work <= this.end) this.revise(each);
      long.clear();
    }
  }

  /** The entry, ready to be changed. */
  private changing(entry: Entry): Entry {
    if (this.trial?.has(entry) === false) this.trial.set(entry, { ...entry });
    return entry;
  }

  private initialRange(node: IntExpr): Range {
    if (isVariable(node)) return this.declared.get(node) ?? [node.domain.min, node.domain.max];
    return node instanceof Constraint ? [0, 1] : [-Infinity, Infinity];
  }

  private revise(entry: Entry): void {
    const { node } = entry;
    const rule = rangeRuleOf(node);
    const isConstraint = node instanceof Constraint;
    this.work += 1 + entry.arity;
    if (rule === undefined) return;
    const [min, max] = rule.forward(node.args, this);
    // A constraint on an undefined value is false, and such a value has no range to contradict.
    if (isConstraint) this.narrow(node, node.partial ? 0 : min, max);
    else if (entry.isDefined || (min <= entry.range[1] && max >= entry.range[0]))
      this.narrow(node, min, max);

    if (isConstraint && entry.range[0] === 1) this.changing(entry).isDefined = true;
    if (!entry.isDefined || (isConstraint && entry.range[0] < entry.range[1])) return;
    if (node.partial && !kinds.conditional.matches(node)) this.defineOperands(node);
    rule.backward?.(node.args, entry.range, this);
  }

  private defineOperands(node: IntExpr): void {
    for (const operand of operandsOf(node)) {
      const entry = this.entries.get(operand) as Entry;
      if (entry.isDefined || operand instanceof Constraint) continue;
      this.changing(entry).isDefined = true;
      this.waiting.add(entry);
    }
  }
}
